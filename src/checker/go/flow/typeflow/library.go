package typeflow

import (
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// storesNothing reports whether a library function is known to write no new value into an argument.
// To print to a writer, to sort or to lock is to write, but puts nothing into an interface.
func storesNothing(call *ssa.CallCommon, argument ssa.Value) bool {
	facts := modelOf(call)
	effect := facts.Argument(slices.Index(ssautil.Arguments(call), argument))
	return effect != model.Unknown && facts.Decoder == nil && !facts.Fills
}

// asLibraryStep treats the value of a list's element as an element of the list.
func asLibraryStep(selected step) step {
	if pathOf(selected.field) == "container/list" && selected.field.Name() == "Value" {
		return step{kind: element}
	}
	return selected
}

func isPoolMaker(selected step) bool {
	return pathOf(selected.field) == "sync" && selected.field.Name() == "New"
}

// madeByPool finds what the New function of a pool makes, if the value comes straight from a pool's Get.
func (t *tracer) madeByPool(value ssa.Value) *outcome {
	get, _ := resultOf(value)
	if get == nil || !ssautil.Calls(&get.Call, "(*sync.Pool).Get") {
		return nil
	}
	made := t.trace(get.Call.Args[0], t.behindPointer(t.push(step{kind: element, fresh: true}, nil)), withinRepository)
	made.keyed = true
	return made
}

func keyIn(call *ssa.CallCommon, op *model.Operation) ssa.Value {
	if op.Key == 0 {
		return nil
	}
	return call.Args[op.Key]
}

// libraryResult follows the result of a builtin or library function whose meaning is known. It reports whether it is.
func (w *walk) libraryResult(s state, call *ssa.Call, index int) bool {
	args, facts := call.Call.Args, modelOf(&call.Call)
	switch op := facts.Container; {
	case ssautil.Is[*ssa.Builtin](call.Call.Value):
		w.builtinResult(s, call)
	case op != nil && op.Reads && index == 0:
		w.mergesCallers, w.keyed = true, true
		w.back(s, args[0], w.behindPointer(w.push(step{kind: element, key: keyOf(keyIn(&call.Call, op))}, s.path)))
	case op != nil && op.Links, facts.Clones:
		w.back(s, args[0], s.path)
	case ssautil.Calls(&call.Call, "(context.Context).Value"):
		w.add(state{path: w.push(step{kind: context, key: keyOf(args[0])}, s.path)})
	case ssautil.Calls(&call.Call, "container/heap.Pop", "container/heap.Remove"):
		w.popped(s, call)
	case ssautil.Calls(&call.Call, "container/list.New"):
	case facts.MakesError:
		w.madeError(s, call)
	default:
		return false
	}
	return true
}

func (w *walk) madeError(s state, call *ssa.Call) {
	w.note(foreign)
	if !mayWrap(&call.Call) {
		return
	}
	w.foundWrapper(call)
	for _, arg := range call.Call.Args {
		switch {
		case !s.path.starts(chain):
		case ssautil.IsError(arg.Type()):
			w.back(s, arg, s.path)
		case ssautil.Is[*types.Slice](arg.Type()) && !ssautil.IsError(call.Call.Args[0].Type()):
			w.back(s, arg, w.push(step{kind: element}, s.path))
		}
	}
}

func (w *walk) foundWrapper(call *ssa.Call) {
	if !slices.Contains(w.wrappers, call) {
		w.wrappers = append(w.wrappers, call)
	}
}

// mayWrap reports whether the error that a call makes may unwrap to one of its arguments. An unknown function may.
func mayWrap(call *ssa.CallCommon) bool {
	if facts := modelOf(call); facts.MakesError && !facts.Wraps || len(call.Args) == 0 {
		return false
	}
	format, ok := call.Args[0].(*ssa.Const)
	if !ok || !ssautil.Calls(call, "fmt.Errorf") {
		return true
	}
	return strings.Contains(constant.StringVal(format.Value), "%w") || strings.Contains(constant.StringVal(format.Value), "]w")
}

func (w *walk) builtinResult(s state, call *ssa.Call) {
	switch name := call.Call.Value.Name(); {
	case name == "append" && s.path.starts(element):
		for _, arg := range call.Call.Args {
			w.back(s, arg, w.anyElement(s.path))
		}
	case name == "recover":
		w.mergesCallers = true
		w.note(lost)
		for _, raised := range w.panicsIn(packageOf(call)) {
			w.back(state{}, raised.X, s.path)
		}
	default:
		w.lose(s)
	}
}

// heapMethod gives the method that a function of container/heap passes its call on to, if the call shows the type.
func (t *tracer) heapMethod(call *ssa.CallCommon, name string) *ssa.Function {
	if heap, ok := call.Args[0].(*ssa.MakeInterface); ok {
		return t.declaration(ssautil.MethodNamed(heap.X.Type(), name))
	}
	return nil
}

func (w *walk) popped(s state, call *ssa.Call) {
	if method := w.heapMethod(&call.Call, "Pop"); method != nil {
		w.apply(s, w.summary(method, 0, s.path), method, call)
	} else {
		w.lose(s)
	}
}

// libraryUse follows a value into a builtin or library function whose meaning is known. It reports whether it is.
func (w *walk) libraryUse(s state, call ssa.CallInstruction) bool {
	common := call.Common()
	switch op := modelOf(common).Container; {
	case ssautil.Is[*ssa.Builtin](common.Value):
		w.builtinUse(s, call)
	case op != nil:
		w.operate(s, op, call)
	case ssautil.Calls(common, "(*sync.Map).Range") && s.path.starts(argument):
		w.back(s, common.Args[0], w.behindPointer(w.push(step{kind: element, keys: s.path.index == 0}, s.path.rest)))
	case decodesJSON(common):
		w.decodedInto(s.path, call)
	case ssautil.Calls(common, "reflect.ValueOf"):
		w.gaps |= reflection
		w.lose(s)
	case ssautil.Calls(common, "maps.Copy"):
		if common.Args[0] == s.value && s.floor == 0 {
			w.back(s, common.Args[1], s.path)
		}
	case ssautil.Calls(common, "context.WithValue") && common.Args[2] == s.value:
		w.keptInContext(s, keyOf(common.Args[1]))
	default:
		return s.path.fromLast(argument) == nil && storesNothing(common, s.value)
	}
	return true
}

func (w *walk) builtinUse(s state, call ssa.CallInstruction) {
	args := call.Common().Args
	switch name := call.Common().Value.Name(); {
	case !s.path.starts(element):
	case name == "append" && call.Value() != nil:
		if s.path.rest.isShared() {
			// The result holds the same elements, but what is added to it does not come back.
			s.floor = max(s.floor, s.path.rest.len())
			w.on(s, call.Value(), w.anyElement(s.path))
		}
	case name == "copy" && args[0] == s.value && s.floor == 0:
		w.back(s, args[1], w.anyElement(s.path))
	}
}

func (w *walk) operate(s state, op *model.Operation, call ssa.CallInstruction) {
	args, key := call.Common().Args, keyIn(call.Common(), op)
	if args[0] != s.value {
		if op.Writes > 0 && args[op.Writes] == s.value {
			w.keptIn(s, args[0], step{kind: pointee}, step{kind: element, key: keyOf(key)})
		}
		return
	}
	if !s.path.starts(pointee) || !s.path.rest.starts(element) {
		return
	}
	at := s.path.rest
	if op.Writes > 0 && !at.fresh {
		w.write(s, key, args[op.Writes], at, call)
	}
	if op.Links && call.Value() != nil {
		w.on(s, call.Value(), s.path)
	} else if op.Reads && call.Value() != nil {
		w.onResult(s, call.Value(), 0, at.rest)
	}
}
