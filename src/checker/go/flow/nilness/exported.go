package nilness

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// ExportedResults gives the typed nils that an exported function returns beside an error, and that TypedNils leaves
// out because nothing in the repository compares them.
func (a *Analysis) ExportedResults() []TypedNil {
	return a.inScope(func(conversion *ssa.MakeInterface) (TypedNil, bool) {
		uses := usesOf(conversion)
		isReturned := slices.ContainsFunc(uses, func(use use) bool { return isReturn(use.instr) })
		if !isReturned || ssautil.IsError(conversion.Type()) || !ssautil.IsPointer(conversion.X.Type()) ||
			ssautil.IsTestCode(conversion.Parent()) || !a.mayHideNil(conversion) {
			return TypedNil{}, false
		}
		s := a.newSearch(conversion)
		exit := s.reachesExportedReturn(uses, maxReturns)
		if exit == nil {
			s.noteExhaustion()
			return TypedNil{}, false
		}
		_, isCompared := a.examine(conversion)
		return TypedNil{Conversion: conversion, Source: s.found, Exit: exit}, !isCompared
	})
}

func (s *search) reachesExportedReturn(uses []use, returns int) *ssa.Return {
	for _, use := range uses {
		ret, ok := use.instr.(*ssa.Return)
		if !ok {
			continue
		}
		if last := ret.Results[len(ret.Results)-1]; isExported(ret.Parent()) && ssautil.IsError(last.Type()) {
			f := s.newFrame(ret.Parent())
			start, mayFail := state{subject: f.term(use.value), boxed: true}.assume(sym.Fact{Term: f.term(last)})
			if mayFail && s.before(f, ret, start) {
				return ret
			}
		} else if returns > 0 {
			for site, received := range s.receivers(use) {
				s.route[site] = ret.Parent()
				if exit := s.reachesExportedReturn(usesOf(received), returns-1); exit != nil {
					return exit
				}
			}
		}
	}
	return nil
}

// isExported reports whether another module can call a function.
func isExported(fn *ssa.Function) bool {
	object := fn.Object()
	return object != nil && object.Exported() && !ssautil.IsTestCode(fn) && object.Pkg().Name() != "main" &&
		!slices.Contains(strings.Split(object.Pkg().Path(), "/"), "internal")
}
