package flow_test

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/flowtest"
)

func TestAFaultCostsOneFunction(t *testing.T) {
	const source = "package m\nfunc A() {}\nfunc B() {}\nfunc C() {}\n"
	program := flowtest.Load(t, map[string]string{"m.go": source})
	var analysed []string
	program.Each(program.Roots(), func(fn *ssa.Function) {
		if fn.Name() == "B" {
			panic("a fault in B")
		}
		analysed = append(analysed, fn.Name())
	})
	faults := program.Gaps().Faults
	if !slices.Equal(analysed, []string{"A", "C"}) || len(faults) != 1 {
		t.Fatalf("analysed %q, with faults %v", analysed, faults)
	}
	if faults[0].At.Start != strings.Index(source, "func B") || !strings.HasPrefix(faults[0].Message, "a fault in B\n") {
		t.Errorf("the fault is %+v", faults[0])
	}
}
