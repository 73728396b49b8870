package nilness

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
)

// functionName is empty for a function literal.
func functionName(fn *ssa.Function) string {
	if fn.Object() == nil {
		return ""
	}
	return fn.Object().Name()
}

// qualifiedName names a function as an importer would: `http.NewRequest` or `http.Client.Post`.
func qualifiedName(fn *ssa.Function) string {
	if receiver := fn.Signature.Recv(); receiver != nil {
		return typeName(receiver.Type()) + "." + fn.Name()
	}
	if declared := outermost(fn).Object(); declared != nil {
		return declared.Pkg().Name() + "." + declared.Name()
	}
	return fn.Name()
}

func fieldName(field *ssa.FieldAddr) string {
	return typeName(field.X.Type()) + "." + flow.Field(field.X.Type(), field.Field).Name()
}

func typeName(t types.Type) string {
	return types.TypeString(pointee(t), (*types.Package).Name)
}

// positionOf gives a place for a test. The one that `case nil` makes has none of its own, so a neighbour's serves.
func positionOf(test ssa.Value) token.Pos {
	instr, ok := test.(ssa.Instruction)
	if !ok || test.Pos().IsValid() {
		return test.Pos()
	}
	for block := instr.Block(); block != nil; block = block.Idom() {
		for _, neighbour := range block.Instrs {
			if neighbour.Pos().IsValid() {
				return neighbour.Pos()
			}
		}
	}
	return instr.Parent().Pos()
}
