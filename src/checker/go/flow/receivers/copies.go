package receivers

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/describe"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// A LostCopy is a parameter or a range variable whose changes die with it.
type LostCopy struct {
	// Variable is its name where it is declared.
	Variable wire.Span `json:"variable"`
	// Ranged is what the loop goes through. A parameter has none.
	Ranged *describe.Place `json:"ranged"`
	Writes []Write         `json:"writes"`
	// IsWorkedOn is set when the function does read some other change to the copy, or hands out its address.
	IsWorkedOn bool `json:"isWorkedOn"`
}

// LostCopies finds the parameters and range variables that are locked, or written and never read.
func (a *Analysis) LostCopies() (found []LostCopy) {
	a.program.Each(a.program.Roots(), func(fn *ssa.Function) {
		if ssautil.Is[*ast.FuncDecl](fn.Syntax()) || ssautil.Is[*ast.FuncLit](fn.Syntax()) {
			for _, parameter := range fn.Params[len(fn.Params)-fn.Signature.Params().Len():] {
				found = append(found, a.lostParameter(parameter)...)
			}
		}
		for _, loop := range rangeLoops(fn.Syntax()) {
			found = append(found, a.lostElement(fn, loop)...)
		}
	})
	return found
}

// lostParameter counts less than for a receiver, since it is common to use a parameter as a local variable.
func (a *Analysis) lostParameter(parameter *ssa.Parameter) []LostCopy {
	v := parameterVariable(parameter)
	isSlice := ssautil.Is[*types.Slice](parameter.Type().Underlying())
	if v.object == nil || v.memory == nil && !(isSlice && slices.ContainsFunc(ssautil.Referrers(parameter), isAppend)) {
		return nil
	}
	return a.lostCopy(v, func(l *liveness, write access) bool {
		switch {
		case l.isWorkedOn():
			return false
		case write.path == whole && write.callee == nil:
			grown, _ := write.value.(*ssa.Call)
			return grown != nil && isAppend(grown) && l.advances(write)
		}
		// A default for a field that the function goes on to ignore harms nobody.
		return write.callee != nil || l.advances(write) || !l.isReadAfter(write)
	})
}

func isAppend(instruction ssa.Instruction) bool {
	call, ok := instruction.(*ssa.Call)
	return ok && ssautil.BuiltinName(call.Common()) == "append"
}

func (a *Analysis) lostElement(fn *ssa.Function, loop *ast.RangeStmt) []LostCopy {
	decl := a.program.Decl(fn)
	name, _ := loop.Value.(*ast.Ident)
	if decl == nil || name == nil || decl.Info.Defs[name] == nil || !hasElements(decl.Info.TypeOf(loop.X)) {
		return nil
	}
	v := rangeVariable(fn, decl.Info.Defs[name])
	if v.renewal == nil || isReference(v.object.Type()) {
		return nil
	}
	found := a.lostCopy(v, func(l *liveness, write access) bool {
		// One of a call's several results may only be received for the sake of the others.
		return write.path != whole || write.callee != nil || !l.isWorkedOn() && !ssautil.Is[*ssa.Extract](write.value) && !ssautil.IsNil(write.value)
	})
	if ranged, ok := a.describe.Cursor(decl, loop.X); ok && found != nil {
		found[0].Ranged = new(a.describe.Place(decl, ranged))
	}
	return found
}

func (a *Analysis) lostCopy(v variable, counts func(*liveness, access) bool) []LostCopy {
	if v.isOnlyRead() {
		return nil
	}
	accesses := a.accessesOf(v)
	lost, isWorkedOn := ofKind(accesses, locks), len(ofKind(accesses, escapes)) > 0
	if len(ofKind(accesses, writes)) > 0 && !returnsChangedCopy(v, accesses) {
		l := newLiveness(v, accesses, fillsOfNewMaps(accesses))
		isWorkedOn = isWorkedOn || l.isWorkedOn()
		for index, access := range accesses {
			if l.isLost(index) && !l.isSideEffect(access) && counts(l, access) {
				lost = append(lost, access)
			}
		}
	}
	if len(lost) == 0 {
		return nil
	}
	name := a.program.Loaded.Span(v.object.Pos(), v.object.Pos()+token.Pos(len(v.object.Name())))
	return []LostCopy{{Variable: name, Writes: a.describeWrites(v, lost), IsWorkedOn: isWorkedOn}}
}

// rangeLoops gives the loops that declare their variables, without those of function literals.
func rangeLoops(function ast.Node) (loops []*ast.RangeStmt) {
	if function == nil {
		return nil
	}
	ast.Inspect(function, func(node ast.Node) bool {
		if loop, ok := node.(*ast.RangeStmt); ok && loop.Tok == token.DEFINE {
			loops = append(loops, loop)
		}
		return node == function || !ssautil.Is[*ast.FuncLit](node)
	})
	return loops
}

func rangeVariable(fn *ssa.Function, object types.Object) variable {
	v := variable{fn: fn, object: object}
	for _, block := range fn.Blocks {
		if block.Comment != "rangeindex.body" && block.Comment != "rangeiter.body" {
			continue
		}
		for _, instruction := range block.Instrs {
			if instruction.Pos() != object.Pos() {
				continue
			}
			v.renewal = block
			if store, ok := instruction.(*ssa.Store); ok {
				v.memory = store.Addr
			}
		}
	}
	return v
}

func hasElements(ranged types.Type) bool {
	switch ssautil.CoreType(ranged).(type) {
	case *types.Slice, *types.Array, *types.Pointer, *types.Map:
		return true
	}
	return false
}

// isReference holds for what is moved along or dropped, where a value would be changed.
func isReference(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Interface, *types.Signature, *types.Chan:
		return true
	}
	return false
}
