package receivers

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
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
	Method Method `json:"method"`
	// Part leads from the value to what has the method. It is empty if that is the value itself.
	Part  string `json:"part"`
	InMap bool   `json:"inMap"`
}

func (a *Analysis) Skips() []Skip {
	var skips []Skip
	for fn := range a.targetFunctions() {
		skips = append(skips, a.skipsIn(fn, "")...)
	}
	return skips
}

// skipsIn lists a function's skips or, given the key of a value method, those that a pointer receiver on it would add.
func (a *Analysis) skipsIn(fn *ssa.Function, moved string) []Skip {
	var skips []Skip
	for from := range sourcesIn(fn) {
		t := from.value.Type()
		if !a.mayMiss(t, moved) {
			continue
		}
		way := a.plainFlow(from, true)
		for _, to := range way.handoffs {
			misses := a.missesAt(from, to, moved)
			if len(misses) == 0 || to.sink.encoder.prints && way.escapes && moved == "" {
				continue
			}
			if arrival, ok := a.arrival(from, way, to); ok {
				helps := !isPointer(t) && len(to.sink.encoder.missesIn(types.NewPointer(t), to.nested, moved)) == 0
				skips = append(skips, Skip{Arrival: arrival, Misses: misses, Prints: to.sink.encoder.prints, AddressHelps: helps})
				break
			}
		}
	}
	return skips
}

// mayMiss spares following the great majority of values, whose types have no such method anywhere.
func (a *Analysis) mayMiss(t types.Type, moved string) bool {
	key := suspect{t, moved}
	known, ok := a.suspects[key]
	if !ok {
		known = slices.ContainsFunc(encoders, func(e *encoder) bool { return len(e.missesIn(t, false, moved)) > 0 })
		a.suspects[key] = known
	}
	return known
}

type suspect struct {
	t     types.Type
	moved string
}

func (a *Analysis) missesAt(from source, to handoff, moved string) []Miss {
	encoder := to.sink.encoder
	if encoder == nil || to.format != nil || to.nested && encoder.shallow {
		return nil
	}
	var misses []Miss
	for _, miss := range encoder.missesIn(from.value.Type(), to.nested, moved) {
		if moved != "" && methodKey(miss.method) == moved || moved == "" && !a.isMeant(miss, from, to) {
			misses = append(misses, Miss{Method: a.describeMethod(miss.method), Part: miss.part, InMap: miss.inMap})
		}
	}
	return misses
}

// isMeant recognises the skips that correct code has.
func (a *Analysis) isMeant(found miss, from source, to handoff) bool {
	if to.sink.encoder.prints && a.isInTest(from.at.Parent()) {
		// A test prints a value to show what is in it.
		return true
	}
	if _, dereferences := argumentOf(from).(*ast.StarExpr); dereferences && to.sink.encoder == fieldPrinter && found.method.Pkg() != from.at.Parent().Pkg.Pkg {
		// %+v of *p is how one gets past another package's String to see the fields.
		return true
	}
	if !a.isOwn(found.method.Pkg()) {
		// Whoever dumps a struct does not ask how its fields from a library will look.
		return to.sink.encoder.prints && found.part != ""
	}
	method := a.program.BodyOf(found.method)
	if method == nil {
		return false
	}
	// A method that hands a copy to the printer or encoder does so to get the plain form without calling itself.
	return a.handsOnCopy(method) && (to.sink.encoder.prints || slices.Contains(a.helpersOf(method), from.at.Parent()))
}

// handsOnCopy tells whether a pointer method, or a helper of it, puts a value of the receiver's type in an interface.
func (a *Analysis) handsOnCopy(method *ssa.Function) bool {
	own := receiverType(method.Object().(*types.Func)).Obj()
	for _, fn := range a.helpersOf(method) {
		for from := range sourcesIn(fn) {
			if named, ok := types.Unalias(from.value.Type()).(*types.Named); ok && named.Obj() == own && a.reachesHook(from, method.Name()) {
				return true
			}
		}
	}
	return false
}

func (a *Analysis) reachesHook(from source, name string) bool {
	return slices.ContainsFunc(a.plainFlow(from, false).handoffs, func(to handoff) bool {
		return to.sink.encoder != nil && slices.Contains(to.sink.encoder.methods, name)
	})
}

// helpersOf lists a method, and the functions of its package that it calls, directly or not.
func (a *Analysis) helpersOf(method *ssa.Function) []*ssa.Function {
	if known, ok := a.helpers[method]; ok {
		return known
	}
	helpers, seen := []*ssa.Function{method}, map[*ssa.Function]bool{method: true}
	for next := 0; next < len(helpers); next++ {
		for instruction := range instructions(helpers[next]) {
			for _, operand := range instruction.Operands(nil) {
				if fn, ok := (*operand).(*ssa.Function); ok && !seen[originOf(fn)] && originOf(fn).Pkg == method.Pkg {
					seen[originOf(fn)] = true
					helpers = append(helpers, originOf(fn))
				}
			}
		}
	}
	a.helpers[method] = helpers
	return helpers
}

func originOf(fn *ssa.Function) *ssa.Function {
	return choose(fn.Origin() != nil, fn.Origin(), fn)
}
