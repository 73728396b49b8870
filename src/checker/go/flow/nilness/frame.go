package nilness

import (
	"go/constant"
	"go/token"
	"go/types"
	"hash/crc32"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// A frame is one run of a function, as the search walks it backwards.
type frame struct {
	analysis *Analysis
	fn       *ssa.Function
	// A frame that was entered from a call has a caller, and the search goes on there before the site.
	caller *frame
	site   ssa.Instruction
	args   []ssa.Value
	// An outermost frame that was reached by leaving another has that one as its callee.
	callee *frame
	depth  int

	entered map[entrance]*frame
	visits  map[*ssa.BasicBlock][]state
}

type entrance struct {
	site ssa.Instruction
	fn   *ssa.Function
}

func (a *Analysis) newFrame(fn *ssa.Function) *frame {
	return &frame{analysis: a, fn: fn, entered: map[entrance]*frame{}, visits: map[*ssa.BasicBlock][]state{}}
}

func (f *frame) enter(site ssa.Instruction, fn *ssa.Function, args []ssa.Value) *frame {
	key := entrance{site, fn}
	if f.entered[key] == nil {
		inner := f.analysis.newFrame(fn)
		inner.caller, inner.site, inner.args, inner.depth = f, site, args, f.depth+1
		f.entered[key] = inner
	}
	return f.entered[key]
}

func (f *frame) runs(fn *ssa.Function) bool {
	return f != nil && (f.fn == fn || f.caller.runs(fn))
}

func (f *frame) cameFrom(fn *ssa.Function) bool {
	return f != nil && (f.fn == fn || f.callee.cameFrom(fn))
}

// term spells a value. A load stays opaque until the search passes it, since memory may have changed since.
func (f *frame) term(value ssa.Value) *sym.Term { return speller{f, false, maxSpelling}.term(value) }

// path spells a value with its loads as places, so that two reads of one place look alike.
func (f *frame) path(value ssa.Value) *sym.Term { return speller{f, true, maxSpelling}.term(value) }

func (f *frame) length(value ssa.Value) *sym.Term {
	return speller{f, false, maxSpelling}.length(value)
}

// indexing names the operation that gives the address of an element.
const indexing = "&[]"

type speller struct {
	frame *frame
	loads bool
	depth int
}

func (s speller) term(value ssa.Value) *sym.Term {
	if s.depth--; s.depth < 0 {
		return sym.Opaque(value)
	}
	switch value := value.(type) {
	case *ssa.Const:
		return constantTerm(value)
	case *ssa.Global:
		return &sym.Term{Kind: sym.Global, Name: s.frame.analysis.global(value)}
	case *ssa.Parameter:
		if i := slices.Index(s.frame.fn.Params, value); i >= 0 && i < len(s.frame.args) {
			return speller{s.frame.caller, s.loads, maxSpelling}.term(s.frame.args[i])
		}
	case *ssa.FreeVar:
		if variable := ssautil.Variable(value); variable != nil {
			return sym.Opaque(variable)
		}
	case *ssa.ChangeType:
		return s.term(value.X)
	case *ssa.ChangeInterface:
		return s.term(value.X)
	case *ssa.Convert:
		return s.apply(wire.Identity(value.Type()), value.X, nil)
	case *ssa.Extract:
		return resultTerm(value.Tuple, value.Index)
	case *ssa.Field:
		return s.selection(sym.Field, value.X, value.Field)
	case *ssa.FieldAddr:
		return s.selection(sym.FieldAddr, value.X, value.Field)
	case *ssa.IndexAddr:
		return s.apply(indexing, value.X, value.Index)
	case *ssa.UnOp:
		if value.Op == token.NOT {
			return sym.Not(s.term(value.X))
		}
		if value.Op == token.MUL && s.loads {
			return sym.Load(s.term(value.X))
		}
	case *ssa.BinOp:
		return s.binary(value)
	case *ssa.Call:
		if ssautil.BuiltinName(value.Common()) == "len" {
			return s.length(value.Call.Args[0])
		}
	}
	return sym.Opaque(value)
}

func (s speller) selection(kind sym.Kind, owner ssa.Value, index int) *sym.Term {
	return sym.New(sym.Term{Kind: kind, X: s.term(owner), Name: s.frame.analysis.field(owner.Type(), index)})
}

func (s speller) binary(op *ssa.BinOp) *sym.Term {
	switch op.Op {
	case token.EQL:
		return sym.New(sym.Term{Kind: sym.Equal, X: s.term(op.X), Y: s.term(op.Y)})
	case token.NEQ:
		return sym.Not(sym.New(sym.Term{Kind: sym.Equal, X: s.term(op.X), Y: s.term(op.Y)}))
	case token.LSS:
		return s.less(op.X, op.Y)
	case token.GTR:
		return s.less(op.Y, op.X)
	case token.GEQ:
		return sym.Not(s.less(op.X, op.Y))
	case token.LEQ:
		return sym.Not(s.less(op.Y, op.X))
	}
	if step, ok := op.Y.(*ssa.Const); ok && op.Op == token.ADD && ssautil.IsInteger(op.Type()) {
		return sym.New(sym.Term{Kind: sym.Offset, X: s.term(op.X), N: constantTerm(step).N})
	}
	return s.apply(op.Op.String(), op.X, op.Y)
}

func (s speller) less(x, y ssa.Value) *sym.Term {
	if !ssautil.IsInteger(x.Type()) {
		return s.apply("<", x, y)
	}
	return sym.New(sym.Term{Kind: sym.Less, X: s.term(x), Y: s.term(y)})
}

func (s speller) length(value ssa.Value) *sym.Term {
	if n, ok := literalLength(value); ok {
		return sym.Constant(n)
	}
	return sym.New(sym.Term{Kind: sym.Len, X: s.term(value)})
}

func (s speller) apply(name string, x, y ssa.Value) *sym.Term {
	term := &sym.Term{Kind: sym.Apply, Name: name, X: s.term(x)}
	if y != nil {
		term.Y = s.term(y)
	}
	return term
}

func resultTerm(tuple ssa.Value, index int) *sym.Term {
	if _, ok := tuple.Type().(*types.Tuple); !ok {
		return sym.Opaque(tuple)
	}
	return &sym.Term{Kind: sym.Result, X: sym.Opaque(tuple), N: int64(index)}
}

func constantTerm(c *ssa.Const) *sym.Term {
	if c.Value == nil {
		return sym.Zero
	}
	if n, exact := constant.Int64Val(constant.ToInt(c.Value)); exact {
		return sym.Constant(n)
	}
	switch text := c.Value.ExactString(); text {
	case "false", `""`:
		return sym.Zero
	case "true":
		return sym.Constant(1)
	default:
		return sym.Constant(1<<62 | int64(crc32.ChecksumIEEE([]byte(text))))
	}
}

// literalLength gives the length of a slice literal, or of the arguments that were gathered for a variadic call.
func literalLength(value ssa.Value) (int64, bool) {
	slice, ok := value.(*ssa.Slice)
	if !ok || slice.Low != nil || slice.High != nil {
		return 0, false
	}
	array, ok := ssautil.Pointee(slice.X.Type()).Underlying().(*types.Array)
	if !ok {
		return 0, false
	}
	return array.Len(), true
}
