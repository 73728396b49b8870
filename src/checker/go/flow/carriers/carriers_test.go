package carriers_test

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"testing"

	"typemend/checker/flow/carriers"
	"typemend/checker/flow/flowtest"
)

const source = `package m

type T struct{}
type List []T
type Outer struct{ T }
type Holder struct{ last *T }

var shared map[string]T

func make1() *T { return nil }

func Names()             { _ = T{} }
func ByResult() any      { return make1() }
func ByField(h Holder) any { return h.last }
func ByElement(l List) any { return l[0] }
func ByVariable() any    { return shared[""] }
func ByEmbedding(o Outer) any { return o }
func OnlyHolds(h Holder) any { return h }
func Unrelated() any     { return 1 }
`

func TestDeclarations(t *testing.T) {
	program := flowtest.Load(t, map[string]string{"m.go": source})
	units := program.Loaded.Repository()
	of := units[0].Types().Scope().Lookup("T").(*types.TypeName)
	var index carriers.Index
	for want, wanted := range map[string][]*types.TypeName{
		"ByElement ByEmbedding ByField ByResult ByVariable Names make1":           {of},
		"ByElement ByEmbedding ByField ByResult ByVariable Names OnlyHolds make1": index.Containers(units, of),
	} {
		var names []string
		for _, decl := range index.Declarations(units, wanted) {
			if function, ok := decl.Node.(*ast.FuncDecl); ok {
				names = append(names, function.Name.Name)
			}
		}
		if slices.Sort(names); strings.Join(names, " ") != want {
			t.Errorf("got %q, want %q", names, want)
		}
	}
}
