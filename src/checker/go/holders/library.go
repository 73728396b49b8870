package holders

import (
	"cmp"
	"go/ast"
	"go/types"
	"strings"

	"typemend/checker/model"
	"typemend/checker/wire"
)

// What the standard library does with the interface values that it is given.

// decoderNames find the declarations that may fill a field without naming it.
var decoderNames = []string{"Unmarshal", "Decode", "BindJSON", "ShouldBindJSON", "DecodeJSON", "ReadJSON"}

func decodesJSON(callee *types.Func) bool {
	decoder := cmp.Or(model.Of(callee).Decoder, model.ByConvention(callee).Decoder)
	return decoder != nil && decoder.JSON
}

func isLibraryContainer(t types.Type) bool { return t != nil && model.IsContainer(t) }

// parameter gives the holder that an argument goes into.
func (r reader) parameter(callee types.Object, signature *types.Signature, index int) Holder {
	function, _ := callee.(*types.Func)
	if effect := model.Of(function).Param(index); effect.Has(model.Reads) && !effect.Has(model.Writes) {
		return Holder{kind: onlyRead}
	}
	return r.variable(signature.Params().At(index))
}

// containerOf gives the library container whose method is called, or nil.
func containerOf(callee *types.Func, call *ast.CallExpr) ast.Expr {
	selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if receiver := callee.Signature().Recv(); ok && receiver != nil && isLibraryContainer(receiver.Type()) {
		return selector.X
	}
	return nil
}

func (r reader) libraryResult(callee *types.Func, call *ast.CallExpr) (Holder, bool) {
	if container := containerOf(callee, call); container != nil {
		return r.holder(container, 0), true
	}
	if len(call.Args) == 0 && callee.FullName() != "container/list.New" {
		return Holder{}, false
	}
	switch callee.FullName() {
	case "container/list.New", "container/ring.New":
		return r.fresh(call), true
	case "container/heap.Pop", "container/heap.Remove":
		if pop := r.method(call.Args[0], "Pop"); pop != nil && pop.Results().Len() == 1 {
			return r.variable(pop.Results().At(0)), true
		}
	case "(context.Context).Value":
		return r.contextKey(call.Args[0]), true
	}
	return Holder{}, false
}

// libraryCall records what a call stores. It is false for a function that is not known here.
func (x *index) libraryCall(callee *types.Func, call *ast.CallExpr) bool {
	if container := containerOf(callee, call); container != nil {
		x.containerCall(x.holder(container, 0), callee, call)
		return true
	}
	params := callee.Signature().Params()
	if len(call.Args) != params.Len() || params.Len() == 0 {
		return false
	}
	last, place := call.Args[len(call.Args)-1], params.At(params.Len()-1).Type()
	switch callee.FullName() {
	case "context.WithValue":
		x.transfer(x.contextKey(call.Args[1]), place, last, 0)
	case "container/heap.Push":
		if push := x.method(call.Args[0], "Push"); push != nil && push.Params().Len() == 1 {
			x.transfer(x.variable(push.Params().At(0)), place, last, 0)
		}
	default:
		if decodesJSON(callee) {
			x.decodeInto(x.holder(last, 0), x.Info.TypeOf(last), x.program.SpanOf(call), map[types.Type]bool{})
		}
		return false
	}
	return true
}

func (x *index) containerCall(container Holder, callee *types.Func, call *ast.CallExpr) {
	params := callee.Signature().Params()
	for i, argument := range call.Args[:min(len(call.Args), params.Len())] {
		if param := params.At(i); isInterface(param.Type()) && param.Name() != "key" {
			x.transfer(container, param.Type(), argument, 0)
		} else if isInterface(param.Type()) && params.Len() > 1 {
			x.transferAt(keysSlot, container, param.Type(), argument, 0)
		} else if visit, ok := x.Info.TypeOf(argument).(*types.Signature); ok {
			// The callback of Map.Range gets a key and a value, and that of Ring.Do a value.
			for j := range visit.Params().Len() {
				received := visit.Params().At(j)
				t := Transfer{To: x.variable(received), From: container, Place: received.Type(), Type: received.Type()}
				if j < visit.Params().Len()-1 {
					t.FromKey = keysSlot
				}
				x.add(t)
			}
		}
	}
}

// poolMaker records that a sync.Pool holds what its New function returns.
func (x *index) poolMaker(pool Holder, maker ast.Expr) {
	if signature, ok := x.Info.TypeOf(maker).(*types.Signature); ok && signature.Results().Len() == 1 {
		made := signature.Results().At(0)
		x.add(Transfer{To: pool, From: x.variable(made), Place: made.Type(), Type: made.Type()})
	}
}

// decodeInto marks a holder, and the fields of the structs in it, as filled by the JSON decoder.
func (x *index) decodeInto(holder Holder, t types.Type, at wire.Span, seen map[types.Type]bool) {
	all := layers(t)
	if holdsInterfaces(t) {
		x.add(Transfer{To: holder, At: at, Decoded: true})
	} else if len(all) > 0 && !seen[all[len(all)-1]] {
		seen[all[len(all)-1]] = true
		if structure, ok := all[len(all)-1].Underlying().(*types.Struct); ok {
			for field := range structure.Fields() {
				if field.Exported() {
					x.decodeInto(x.variable(field), field.Type(), at, seen)
				}
			}
		}
	}
}

func (x *index) taggedField(field *ast.Field) {
	if field.Tag != nil && strings.Contains(field.Tag.Value, `json:"`) && holdsInterfaces(x.Info.TypeOf(field.Type)) {
		for _, name := range field.Names {
			x.tagged[x.holder(name, 0)] = x.program.SpanOf(field.Tag)
		}
	}
}

func (r reader) method(receiver ast.Expr, name string) *types.Signature {
	t := r.Info.TypeOf(receiver)
	if t == nil {
		return nil
	}
	if method, _, _ := types.LookupFieldOrMethod(t, true, r.Types, name); method != nil {
		signature, _ := method.Type().(*types.Signature)
		return signature
	}
	return nil
}

// contextKey gives the holder of the values under a key: a named constant or variable, or a literal of its own type.
func (r reader) contextKey(key ast.Expr) Holder {
	if literal, ok := key.(*ast.CompositeLit); ok {
		key = literal.Type
	}
	if selector, ok := key.(*ast.SelectorExpr); ok {
		key = selector.Sel
	}
	name, _ := key.(*ast.Ident)
	object := r.Info.Uses[name]
	if object == nil || object.Pkg() == nil || object.Parent() != object.Pkg().Scope() {
		return Holder{}
	}
	at := r.program.Span(object.Pos(), object.Pos()) // Empty, to differ from the key variable's own holder.
	return Holder{At: at, pkg: object.Pkg().Path(), name: object.Name(), kind: shared}
}
