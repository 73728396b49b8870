package receivers

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// partsRead tells which fields of a struct value are read, so that calling a value method is no read of them all.
func (a *Analysis) partsRead(value ssa.Value) []path {
	fields, isStruct := value.Type().Underlying().(*types.Struct)
	if !isStruct {
		return []path{whole}
	}
	var parts []path
	for _, use := range ssautil.Referrers(value) {
		switch use := use.(type) {
		case *ssa.Field:
			parts = append(parts, "."+path(fields.Field(use.Field).Name()))
		case ssa.CallInstruction:
			for index, argument := range use.Common().Args {
				if argument == value {
					parts = append(parts, a.partsReadBy(use.Common().StaticCallee(), index)...)
				}
			}
		default:
			return []path{whole}
		}
	}
	slices.Sort(parts)
	return slices.Compact(parts)
}

func (a *Analysis) partsReadBy(callee *ssa.Function, index int) []path {
	if callee == nil || callee.Object() == nil || !a.program.InRepository(ssautil.PackagePath(callee)) {
		return []path{whole}
	}
	body := a.program.Body(callee)
	if body == nil || index >= len(body.Params) {
		return []path{whole}
	}
	parameter := body.Params[index]
	if known, ok := a.readParts[parameter]; ok {
		return known
	}
	a.readParts[parameter] = []path{whole}
	var parts []path
	if variable := memoryOf(parameter); variable == nil {
		parts = a.partsRead(parameter)
	} else {
		for _, effect := range a.summarize(variable, false).effects {
			if effect.kind == reads || effect.kind == escapes || effect.kind == returns {
				parts = append(parts, effect.path)
			}
		}
	}
	a.readParts[parameter] = parts
	return parts
}
