package nilness

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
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
	if declared := ssautil.Outermost(fn).Object(); declared != nil {
		return declared.Pkg().Name() + "." + declared.Name()
	}
	return fn.Name()
}

func fieldName(field *ssa.FieldAddr) string {
	return typeName(field.X.Type()) + "." + flow.Field(field.X.Type(), field.Field).Name()
}

func typeName(t types.Type) string {
	return types.TypeString(ssautil.Pointee(t), (*types.Package).Name)
}

func positionOfTest(test ssa.Value) token.Pos {
	if instr, ok := test.(ssa.Instruction); ok {
		return ssautil.PositionNear(instr)
	}
	return test.Pos()
}
