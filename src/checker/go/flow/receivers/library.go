package receivers

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
)

// libraryEffects knows the functions whose bodies hide what they do, behind unsafe pointers, assembly or pointers to themselves.
func libraryEffects(callee *ssa.Function, index int) *summary {
	owner, name := ownerAndName(callee)
	if index != 0 {
		return nil
	}
	switch {
	case owner == "sync.Mutex" || owner == "sync.RWMutex":
		return choose(name != "RLocker", locking, unknown)
	case owner == "sync.WaitGroup" || owner == "sync.Once" || owner == "sync.Map":
		return choose(name == "Wait" || name == "Load" || name == "Range", observing, updating)
	case owner == "sync/atomic" || strings.HasPrefix(owner, "sync/atomic."):
		return choose(strings.HasPrefix(name, "Load"), reading, updating)
	case owner == "container/list.List":
		return choose(name == "Len" || name == "Front" || name == "Back", reading, choose(strings.HasPrefix(name, "Move"), unknown, updating))
	case owner == "strings.Builder":
		return choose(name == "String" || name == "Len" || name == "Cap", reading, updating)
	case owner == "bytes.Buffer" && (strings.HasPrefix(name, "Write") && name != "WriteTo" || name == "ReadFrom"):
		return updating
	}
	return nil
}

func choose[T any](condition bool, then, otherwise T) T {
	if condition {
		return then
	}
	return otherwise
}

// builtinEffects is what a builtin does to the array behind a slice.
func builtinEffects(builtin *ssa.Builtin, index int) *summary {
	switch builtin.Name() {
	case "len", "cap":
		return ignoring
	case "copy", "clear":
		return choose(index == 0, updating, observing)
	case "append":
		return choose(index == 0, unknown, reading)
	}
	return unknown
}

// changesThroughInterface knows the functions that change their first argument through its methods and do not keep it.
func changesThroughInterface(call ssa.CallInstruction, wrapper *ssa.MakeInterface) bool {
	callee, arguments := call.Common().StaticCallee(), call.Common().Args
	if callee == nil || len(arguments) == 0 || arguments[0] != wrapper {
		return false
	}
	switch owner, name := ownerAndName(callee); owner + "." + name {
	case "container/heap.Push", "container/heap.Pop", "container/heap.Remove":
		return true
	case "fmt.Fprint", "fmt.Fprintf", "fmt.Fprintln", "io.WriteString", "io.Copy", "io.CopyN", "encoding/binary.Write":
		return slices.Contains([]string{"*bytes.Buffer", "*strings.Builder"}, wrapper.X.Type().String())
	}
	return false
}

// lendsLock tells whether a mutex is given to a function as a sync.Locker, which only a sync.Cond keeps for later.
func lendsLock(call ssa.CallInstruction, wrapper *ssa.MakeInterface) bool {
	callee := guard.Callee(call.Common())
	return slices.Contains([]string{"*sync.Mutex", "*sync.RWMutex"}, wrapper.X.Type().String()) &&
		wrapper.Type().String() == "sync.Locker" && (callee == nil || callee.Name() != "NewCond")
}

// isPure tells whether a call does nothing but compute its result.
func isPure(call *ssa.CallCommon) bool {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return slices.Contains([]string{"append", "len", "cap", "min", "max"}, builtin.Name())
	}
	callee := call.StaticCallee()
	if callee == nil {
		return false
	}
	switch owner, name := ownerAndName(callee); owner {
	case "math", "math/bits", "strings", "strconv", "path", "errors", "time.Time", "time.Duration":
		return name != "As" && !strings.HasPrefix(name, "Unmarshal")
	case "slices":
		return slices.Contains([]string{"Clone", "Concat", "Contains", "Index", "Insert", "Delete"}, name)
	case "fmt":
		return strings.HasPrefix(name, "Sprint") || name == "Errorf"
	}
	return false
}
