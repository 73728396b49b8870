package sinks

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/describe"
	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// A Skip is a value that is printed or encoded without the methods that were written for that.
type Skip struct {
	Arrival
	Misses []Miss `json:"misses"`
	Prints bool   `json:"prints"`
	// AddressHelps is set when the value's address would miss nothing.
	AddressHelps bool `json:"addressHelps"`
}

type Miss struct {
	Method describe.Method `json:"method"`
	// Part leads from the value to what has the method. It is empty if that is the value itself.
	Part  string `json:"part"`
	InMap bool   `json:"inMap"`
}

func (a *Analysis) Skips() []Skip {
	var skips []Skip
	a.program.Each(a.program.Roots(), func(fn *ssa.Function) {
		skips = append(skips, a.SkipsIn(fn, "")...)
	})
	return skips
}

// SkipsIn lists a function's skips or, given the full name of a value method, those that a pointer receiver on it would add.
func (a *Analysis) SkipsIn(fn *ssa.Function, moved string) []Skip {
	var skips []Skip
	for from := range sourcesIn(fn) {
		t := from.value.Type()
		if !a.mayMiss(t, moved) {
			continue
		}
		way := a.plainFlow(from, true)
		for _, to := range way.handoffs {
			misses := a.missesAt(from, to, moved)
			if len(misses) == 0 || to.sink.encoder.Prints && way.escapes && moved == "" {
				continue
			}
			if arrival, ok := a.arrival(from, way, to); ok {
				helps := !ssautil.IsPointer(t) && len(missesIn(to.sink.encoder, types.NewPointer(t), to.nested, moved)) == 0
				skips = append(skips, Skip{Arrival: arrival, Misses: misses, Prints: to.sink.encoder.Prints, AddressHelps: helps})
				break
			}
		}
	}
	return skips
}

// mayMiss spares following the great majority of values, whose types have no such method anywhere.
func (a *Analysis) mayMiss(t types.Type, moved string) bool {
	return a.suspects.Get(suspect{t, moved}, func() bool {
		return slices.ContainsFunc(model.Encoders, func(e *model.Encoder) bool { return len(missesIn(e, t, false, moved)) > 0 })
	})
}

type suspect struct {
	t     types.Type
	moved string
}

func (a *Analysis) missesAt(from source, to handoff, moved string) []Miss {
	encoder := to.sink.encoder
	if encoder == nil || to.format != nil || to.nested && encoder.Shallow {
		return nil
	}
	var misses []Miss
	for _, miss := range missesIn(encoder, from.value.Type(), to.nested, moved) {
		if moved != "" && miss.method.Origin().FullName() == moved || moved == "" && !a.isMeant(miss, from, to) {
			misses = append(misses, Miss{Method: a.describe.Method(miss.method), Part: miss.part, InMap: miss.inMap})
		}
	}
	return misses
}

// isMeant recognises the skips that correct code has.
func (a *Analysis) isMeant(found miss, from source, to handoff) bool {
	if to.sink.encoder.Prints && ssautil.IsTestCode(from.at.Parent()) {
		// A test prints a value to show what is in it.
		return true
	}
	if _, dereferences := argumentOf(from).(*ast.StarExpr); dereferences && to.sink.encoder == model.FieldPrinter && found.method.Pkg().Path() != ssautil.PackagePath(from.at.Parent()) {
		// %+v of *p is how one gets past another package's String to see the fields.
		return true
	}
	if !a.isOwn(found.method.Pkg()) {
		// Whoever dumps a struct does not ask how its fields from a library will look.
		return to.sink.encoder.Prints && found.part != ""
	}
	method := a.program.BodyOf(found.method)
	if method == nil {
		return false
	}
	// A method that hands a copy to the printer or encoder does so to get the plain form without calling itself.
	return a.HandsOnCopy(method) && (to.sink.encoder.Prints || isAmong(from.at.Parent(), a.helpersOf(method)))
}

// HandsOnCopy tells whether a pointer method, or a helper of it, puts a value of the receiver's type in an interface.
func (a *Analysis) HandsOnCopy(method *ssa.Function) bool {
	own := ssautil.DefinedType(method.Signature.Recv().Type()).Origin()
	for _, fn := range a.helpersOf(method) {
		for from := range sourcesIn(fn) {
			if named, ok := types.Unalias(from.value.Type()).(*types.Named); ok && ssautil.Identical(named.Origin(), own) && a.reachesHook(from, method.Name()) {
				return true
			}
		}
	}
	return false
}

func (a *Analysis) reachesHook(from source, name string) bool {
	return slices.ContainsFunc(a.plainFlow(from, false).handoffs, func(to handoff) bool {
		return to.sink.encoder != nil && slices.Contains(to.sink.encoder.Methods, name)
	})
}

// helpersOf lists a method, and the nearest functions of its package that it calls, directly or not.
func (a *Analysis) helpersOf(method *ssa.Function) []*ssa.Function {
	return a.helpers.Get(method, func() []*ssa.Function {
		helpers := []*ssa.Function{method}
		for next := 0; next < len(helpers) && len(helpers) < maxHelpers; next++ {
			for _, instruction := range ssautil.Instructions[ssa.Instruction](helpers[next]) {
				for _, operand := range instruction.Operands(nil) {
					fn, ok := (*operand).(*ssa.Function)
					if ok && ssautil.PackagePath(fn) == ssautil.PackagePath(method) && !isAmong(fn, helpers) && a.program.Body(fn) != nil {
						helpers = append(helpers, a.program.Body(fn))
					}
				}
			}
		}
		return helpers
	})
}

func isAmong(fn *ssa.Function, others []*ssa.Function) bool {
	key := flow.FuncKey(fn)
	return slices.ContainsFunc(others, func(other *ssa.Function) bool { return flow.FuncKey(other) == key })
}
