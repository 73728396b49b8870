package holders

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"typemend/checker/load"
)

func (x *index) call(call *ast.CallExpr) {
	callee := typeutil.Callee(x.Info, call)
	if function, ok := callee.(*types.Func); ok && x.libraryCall(function, call) {
		return
	}
	called := x.Info.Types[call.Fun]
	if called.IsType() && len(call.Args) == 1 {
		x.transfer(x.fresh(call), called.Type, call.Args[0], 0)
		return
	}
	if _, isBuiltin := callee.(*types.Builtin); isBuiltin {
		if callee.Name() == "append" && len(call.Args) > 1 {
			x.elements(x.holder(call.Args[0], 0), x.Info.TypeOf(call.Args[0]), call.Args[1:], call.Ellipsis.IsValid())
		}
		return
	}
	if !load.IsValid(called.Type) {
		return
	}
	if signature, ok := called.Type.Underlying().(*types.Signature); ok {
		for i, argument := range call.Args[:min(len(call.Args), signature.Params().Len())] {
			param := signature.Params().At(i)
			if signature.Variadic() && i == signature.Params().Len()-1 {
				x.elements(x.parameter(callee, signature, i), param.Type(), call.Args[i:], call.Ellipsis.IsValid())
			} else {
				x.transfer(x.parameter(callee, signature, i), param.Type(), argument, 0)
			}
		}
	}
}

func (x *index) elements(to Holder, container types.Type, values []ast.Expr, isSpread bool) {
	all := layers(container)
	for _, value := range values {
		if isSpread {
			x.transfer(to, container, value, 0)
		} else if len(all) > 1 {
			x.transfer(to, all[1], value, 0)
		}
	}
}

// functionValue notes the uses of a function that hide who calls it: as a value, or through an interface.
func (x *index) functionValue(name *ast.Ident, around []ast.Node) {
	function, ok := x.Info.Uses[name].(*types.Func)
	if !ok {
		return
	}
	if receiver := function.Signature().Recv(); receiver != nil && types.IsInterface(receiver.Type()) {
		x.dynamic[name.Name] = true
		return
	}
	for _, node := range around[max(0, len(around)-3):] {
		if call, ok := node.(*ast.CallExpr); ok && call.Fun.Pos() <= name.Pos() && name.End() <= call.Fun.End() {
			return
		}
	}
	x.unseenCallers(function)
}

func (x *index) unseenCallers(function *types.Func) {
	for param := range function.Signature().Params().Variables() {
		if holdsInterfaces(param.Type()) {
			x.add(Transfer{To: x.variable(param)})
		}
	}
}
