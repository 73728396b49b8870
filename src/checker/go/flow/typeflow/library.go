package typeflow

import (
	"go/constant"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// An operation is what a method of a library's container does. Arguments count from the receiver, so 0 is none.
type operation struct {
	key, writes int
	// reads is set if the first result is an element, and links if it is another handle on the same container.
	reads, links bool
}

// These containers hide their elements behind unsafe pointers, or pool those of all their instances in one field.
var operations = map[string]operation{
	"(*sync.Map).Load":                    {key: 1, reads: true},
	"(*sync.Map).LoadAndDelete":           {key: 1, reads: true},
	"(*sync.Map).LoadOrStore":             {key: 1, writes: 2, reads: true},
	"(*sync.Map).Swap":                    {key: 1, writes: 2, reads: true},
	"(*sync.Map).Store":                   {key: 1, writes: 2},
	"(*sync.Map).CompareAndSwap":          {key: 1, writes: 3},
	"(*sync.Pool).Get":                    {reads: true},
	"(*sync.Pool).Put":                    {writes: 1},
	"(*sync/atomic.Value).Load":           {reads: true},
	"(*sync/atomic.Value).Swap":           {writes: 1, reads: true},
	"(*sync/atomic.Value).Store":          {writes: 1},
	"(*sync/atomic.Value).CompareAndSwap": {writes: 2},
	"(*container/list.List).PushBack":     {writes: 1, links: true},
	"(*container/list.List).PushFront":    {writes: 1, links: true},
	"(*container/list.List).InsertAfter":  {writes: 1, links: true},
	"(*container/list.List).InsertBefore": {writes: 1, links: true},
	"(*container/list.List).Remove":       {reads: true},
	"(*container/list.List).Init":         {links: true},
	"(*container/list.List).Front":        {links: true},
	"(*container/list.List).Back":         {links: true},
	"(*container/list.Element).Next":      {links: true},
	"(*container/list.Element).Prev":      {links: true},
}

// These write nothing new into their arguments.
var readOnly = regexp.MustCompile(`^(\(\*?)?(` +
	`fmt\.(Print|Sprint|Fprint|Append|Errorf)|log\.|log/slog\.|testing\.|sort\.|errors\.(Is|Join|Unwrap)|` +
	`reflect\.(DeepEqual|TypeOf)|encoding/\w+\.(Marshal|Encoder)|(text|html)/template\.|sync\.|` +
	`container/list\.\w+\)\.(Len|Move)|context\.|slices\.(Contains|Index|Sort|Reverse|Equal|Clone)|maps\.(Keys|Equal|Clone)|` +
	`github\.com/stretchr/testify/(assert|require)\.)`)

// isOpaque reports whether a package moves values in ways that its code does not show.
func isOpaque(pkgPath string) bool {
	return slices.Contains([]string{"reflect", "runtime", "sync", "sync/atomic", "unsafe"}, pkgPath)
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
	if get == nil || calleeName(&get.Call) != "(*sync.Pool).Get" {
		return nil
	}
	made := t.trace(get.Call.Args[0], t.behindPointer(t.push(step{kind: element, fresh: true}, nil)), withinRepository)
	made.keyed = true
	return made
}

func (op operation) keyIn(call *ssa.CallCommon) ssa.Value {
	if op.key == 0 {
		return nil
	}
	return call.Args[op.key]
}

// libraryResult follows the result of a builtin or library function whose meaning is known. It reports whether it is.
func (w *walk) libraryResult(s state, call *ssa.Call, index int) bool {
	args, name := call.Call.Args, calleeName(&call.Call)
	switch op := operations[name]; {
	case is[*ssa.Builtin](call.Call.Value):
		w.builtinResult(s, call)
	case op.reads && index == 0:
		w.mergesCallers, w.keyed = true, true
		w.back(s, args[0], w.behindPointer(w.push(step{kind: element, key: keyOf(op.keyIn(&call.Call))}, s.path)))
	case op.links, name == "maps.Clone", name == "slices.Clone":
		w.back(s, args[0], s.path)
	case name == "(context.Context).Value":
		w.add(state{path: w.push(step{kind: context, key: keyOf(args[0])}, s.path)})
	case name == "container/heap.Pop" || name == "container/heap.Remove":
		w.popped(s, call)
	case name == "container/list.New":
	case name == "errors.New" || name == "fmt.Errorf" && !(s.path.starts(chain) && mayWrap(args[0])):
		w.note(foreign)
	case s.path.starts(chain) && (name == "fmt.Errorf" || name == "errors.Join"):
		w.note(foreign)
		w.back(s, args[len(args)-1], w.push(step{kind: element}, s.path))
	default:
		return false
	}
	return true
}

func mayWrap(format ssa.Value) bool {
	text, ok := format.(*ssa.Const)
	return !ok || strings.Contains(constant.StringVal(text.Value), "%w") || strings.Contains(constant.StringVal(text.Value), "]w")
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
		for _, raised := range w.repository().panics {
			if packageOf(raised.Parent()) == packageOf(call) {
				w.back(state{}, raised.X, s.path)
			}
		}
	default:
		w.lose(s)
	}
}

// heapMethod gives the method that a function of container/heap passes its call on to, if the call shows the type.
func (t *tracer) heapMethod(call *ssa.CallCommon, name string) *ssa.Function {
	if heap, ok := call.Args[0].(*ssa.MakeInterface); ok {
		return t.declaration(methodOf(heap.X.Type(), name))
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
	name := calleeName(common)
	op, isOperation := operations[name]
	switch {
	case is[*ssa.Builtin](common.Value):
		w.builtinUse(s, call)
	case isOperation:
		w.operate(s, op, call)
	case name == "(*sync.Map).Range" && s.path.starts(argument):
		w.back(s, common.Args[0], w.behindPointer(w.push(step{kind: element, keys: s.path.index == 0}, s.path.rest)))
	case slices.Contains(jsonDecoders, name):
		w.decodedInto(s.path, call)
	case name == "reflect.ValueOf":
		w.lose(s)
	case name == "maps.Copy":
		if common.Args[0] == s.value && s.floor == 0 {
			w.back(s, common.Args[1], s.path)
		}
	case name == "context.WithValue" && common.Args[2] == s.value:
		w.keptInContext(s, keyOf(common.Args[1]))
	default:
		return s.path.fromLast(argument) == nil && readOnly.MatchString(name)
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

func (w *walk) operate(s state, op operation, call ssa.CallInstruction) {
	args, key := call.Common().Args, op.keyIn(call.Common())
	if args[0] != s.value {
		if op.writes > 0 && args[op.writes] == s.value {
			w.keptIn(s, args[0], step{kind: pointee}, step{kind: element, key: keyOf(key)})
		}
		return
	}
	if !s.path.starts(pointee) || !s.path.rest.starts(element) {
		return
	}
	at := s.path.rest
	if op.writes > 0 && !at.fresh {
		w.write(s, key, args[op.writes], at, call)
	}
	if op.links && call.Value() != nil {
		w.on(s, call.Value(), s.path)
	} else if op.reads && call.Value() != nil {
		w.onResult(s, call.Value(), 0, at.rest)
	}
}
