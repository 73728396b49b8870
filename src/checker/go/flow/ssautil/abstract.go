package ssautil

import (
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/model"
)

// An abstract is what is known of a value while a helper is run.
type abstract struct {
	kind kind
	// n is the number, or else the reflect.Kind of the nil.
	n int64
	// A slice has a length, and then kind and n are about its element at one position.
	length, position int64
}

type kind int

const (
	unknown kind = iota
	number
	boolean
	notNil
	isNil
	// holdsNil is an interface with a nil inside.
	holdsNil
	// reflected is the reflect.Value or reflect.Type of an interface that is nil or holds nil.
	reflected
)

func truth(holds bool) abstract {
	if holds {
		return abstract{kind: boolean, n: 1}
	}
	return abstract{kind: boolean}
}

func supposing(t types.Type, zero bool) abstract {
	var nilKind reflect.Kind
	switch t.Underlying().(type) {
	case *types.Pointer:
		nilKind = reflect.Pointer
	case *types.Slice:
		nilKind = reflect.Slice
	case *types.Map:
		nilKind = reflect.Map
	case *types.Chan:
		nilKind = reflect.Chan
	case *types.Signature:
		nilKind = reflect.Func
	case *types.Interface:
		nilKind = reflect.Invalid
	default:
		if IsBool(t) {
			return truth(!zero)
		}
		return abstract{}
	}
	if !zero {
		return abstract{kind: notNil}
	}
	return abstract{kind: isNil, n: int64(nilKind)}
}

// isTelling reports whether a value is worth following into a call.
func (a abstract) isTelling() bool { return a.kind != unknown && a.kind != number }

func (a abstract) isZero() (zero, known bool) {
	if a.length > 0 {
		return false, true
	}
	return a.kind == isNil || (a.kind == number || a.kind == boolean) && a.n == 0, a.kind != unknown && a.kind != reflected
}

// isZeroInside is isZero for a test that uses reflection.
func (a abstract) isZeroInside() (zero, known bool) {
	zero, known = a.isZero()
	return zero || a.kind == holdsNil, known
}

func (r *run) arguments(call *ssa.CallCommon) []abstract {
	var args []abstract
	for _, arg := range Arguments(call) {
		// The nil of an absent variadic argument, or a flag, is no reason to look into a call.
		if Is[*ssa.Const](arg) && !IsInteger(arg.Type()) {
			args = append(args, abstract{})
		} else {
			args = append(args, r.evaluate(arg))
		}
	}
	return args
}

func (r *run) evaluate(value ssa.Value) abstract {
	if known, ok := r.known[value]; ok {
		return known
	}
	if r.nesting == maxNesting {
		return abstract{}
	}
	r.nesting++
	defer func() { r.nesting-- }()
	switch value := value.(type) {
	case *ssa.MakeInterface:
		return converted(r.evaluate(value.X), value.Type())
	case *ssa.ChangeInterface:
		return r.evaluate(value.X)
	case *ssa.ChangeType:
		return converted(r.evaluate(value.X), value.Type())
	case *ssa.Slice:
		return r.gathered(Gathered(value))
	}
	// Of the caller that asks, only the value in question is known.
	if r.depth == 0 {
		return abstract{}
	}
	switch value := value.(type) {
	case *ssa.Const:
		return constantValue(value)
	case *ssa.UnOp:
		return r.unary(value)
	case *ssa.BinOp:
		return binary(value.Op, r.evaluate(value.X), r.evaluate(value.Y))
	case *ssa.Call:
		return r.resultOf(value)
	case *ssa.Extract:
		if call, ok := value.Tuple.(*ssa.Call); ok && value.Index == call.Call.Signature().Results().Len()-1 {
			return r.resultOf(call)
		}
	}
	return abstract{}
}

func constantValue(c *ssa.Const) abstract {
	switch {
	case IsBool(c.Type()):
		return truth(constant.BoolVal(c.Value))
	case c.Value == nil:
		return supposing(c.Type(), true)
	case c.Value.Kind() == constant.Int:
		if n, exact := constant.Int64Val(c.Value); exact {
			return abstract{kind: number, n: n}
		}
	}
	return abstract{}
}

func converted(value abstract, to types.Type) abstract {
	switch {
	case !types.IsInterface(to) || Is[*types.TypeParam](types.Unalias(to)):
	case value.length > 0 || value.kind == number || value.kind == boolean || value.kind == reflected:
		return abstract{}
	case value.kind == isNil && value.n != int64(reflect.Invalid):
		value.kind = holdsNil
	}
	return value
}

func (r *run) gathered(elements []ssa.Value) abstract {
	for i, element := range elements {
		if value := r.evaluate(element); value.isTelling() && value.length == 0 {
			value.length, value.position = int64(len(elements)), int64(i)
			return value
		}
	}
	return abstract{}
}

func (r *run) unary(op *ssa.UnOp) abstract {
	if op.Op == token.NOT {
		return binary(token.EQL, r.evaluate(op.X), truth(false))
	}
	if op.Op != token.MUL {
		return abstract{}
	}
	if address, ok := op.X.(*ssa.IndexAddr); ok {
		slice := r.evaluate(address.X)
		if slice.length > 0 && r.evaluate(address.Index) == (abstract{kind: number, n: slice.position}) {
			return abstract{kind: slice.kind, n: slice.n}
		}
	} else if param, ok := OnlyValue(op).(*ssa.Parameter); ok {
		return r.known[param]
	}
	return abstract{}
}

func binary(op token.Token, x, y abstract) abstract {
	if x.kind == number && y.kind == number && x.length+y.length == 0 {
		switch op {
		case token.ADD:
			return abstract{kind: number, n: x.n + y.n}
		case token.SUB:
			return abstract{kind: number, n: x.n - y.n}
		case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
			return truth(constant.Compare(constant.MakeInt64(x.n), op, constant.MakeInt64(y.n)))
		}
	}
	xZero, xKnown := x.isZero()
	yZero, yKnown := y.isZero()
	if (op == token.EQL || op == token.NEQ) && xKnown && yKnown && (xZero || yZero || x.kind == boolean) {
		return truth((xZero == yZero) == (op == token.EQL))
	}
	return abstract{}
}

func (r *run) resultOf(call *ssa.Call) abstract {
	args := r.arguments(call.Common())
	switch {
	case BuiltinName(call.Common()) == "len" && (args[0].length > 0 || args[0].kind == isNil):
		return abstract{kind: number, n: args[0].length}
	case model.Of(Callee(call.Common())).NeverNil || slices.ContainsFunc(args, abstract.isTelling):
		return r.summaryOf(call.Common(), args, r.depth).result
	}
	return abstract{}
}

// reflection gives the result of a function or method of package reflect.
func reflection(name string, args []abstract) abstract {
	if len(args) != 1 || args[0].length > 0 {
		return abstract{}
	}
	switch arg := args[0]; {
	case name == "ValueOf" && arg.kind == isNil, (name == "ValueOf" || name == "TypeOf") && arg.kind == holdsNil:
		return abstract{kind: reflected, n: arg.n}
	case arg.kind != reflected:
	case name == "Kind":
		return abstract{kind: number, n: arg.n}
	case name == "IsNil" || name == "IsZero":
		return truth(true)
	case name == "IsValid":
		return truth(arg.n != int64(reflect.Invalid))
	}
	return abstract{}
}
