// Package flowtest loads small programs, for tests that ask an analysis for facts directly.
package flowtest

import (
	"path"
	"strings"
	"testing"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/load/loadtest"
)

// Load puts files in the module example.com/m, all of it under review. It fails the test if they do not compile.
func Load(t *testing.T, files map[string]string) *flow.Program {
	t.Helper()
	program := LoadBroken(t, files)
	for _, err := range program.Loaded.Errors() {
		t.Fatalf("the program does not compile: %+v", *err)
	}
	return program
}

// LoadBroken is Load for files that may have errors.
func LoadBroken(t *testing.T, files map[string]string) *flow.Program {
	t.Helper()
	return flow.NewProgram(loadtest.Write(t, files).Load())
}

// Func finds a function by its Name.
func Func(t *testing.T, program *flow.Program, name string) *ssa.Function {
	t.Helper()
	for _, fn := range program.Roots() {
		if Name(fn) == name {
			return fn
		}
	}
	t.Fatalf("there is no function %s", name)
	return nil
}

// Name spells a function without its package: `Open`, `File.Close`, or for a literal `Open$1`.
func Name(fn *ssa.Function) string {
	if receiver := ssautil.Outermost(fn).Signature.Recv(); receiver != nil {
		return strings.TrimPrefix(path.Ext(ssautil.Pointee(receiver.Type()).String()), ".") + "." + fn.Name()
	}
	return fn.Name()
}

// Call finds the first call in a function of a function or method with this name.
func Call(t *testing.T, fn *ssa.Function, name string) *ssa.Call {
	t.Helper()
	for _, call := range ssautil.Instructions[*ssa.Call](fn) {
		if callee := ssautil.Callee(call.Common()); callee != nil && callee.Name() == name {
			return call
		}
	}
	t.Fatalf("%s does not call %s", fn, name)
	return nil
}
