// Package typeflow finds the concrete types that visibly reach a type assertion, a type switch or an errors.As target.
//
// A search starts at the operand and asks "what is at this path from this value?". It goes back to where the value is
// made and, if others can write at the path, forward to every use. Calls are crossed by summaries, which all searches
// share. Each search has a budget, so the cost grows only with the number of assertions.
package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/callgraph"
	"typemend/checker/flow/carriers"
	"typemend/checker/flow/ssautil"
)

// A reach says how much of what can arrive a search has seen. Later ones are worse.
type reach uint8

const (
	closed  reach = iota // All of it.
	open                 // All but what callers outside the repository pass in.
	foreign              // All but what dependencies make themselves.
	lost                 // The trail ends in reflection, or was too long.
)

func (r reach) MarshalText() ([]byte, error) {
	return []byte([...]string{"closed", "open", "foreign", "lost"}[r]), nil
}

// A gap is a reason why values may arrive unseen, as a set.
type gap uint8

const (
	outsideCaller gap = 1 << iota
	// dependency may make values of its own, and passedThrough hand back those that it was given.
	dependency
	passedThrough
	// uncalled is a parameter for which no call was found.
	uncalled
	// shared is a container that is put where others find it, not all of whom may be seen.
	shared
	reflection
	exhausted
)

type tracer struct {
	program  *flow.Program
	graph    *callgraph.Graph
	guards   *ssautil.Guards
	carriers carriers.Index

	paths     map[path]*path
	summaries map[summaryKey]*outcome // Nil while it is being made.
	depth     int
	// work counts against maxWork, for the search that is under way.
	work          int
	decodedFields map[flow.Key][]ssa.CallInstruction

	// globals has one object for each, since every declaration is built with its own.
	globals    ssautil.Memo[string, *ssa.Global]
	digests    ssautil.Memo[*ssa.Function, *digest]
	mentions   ssautil.Memo[string, []mention]
	calls      ssautil.Memo[callQuery, []ssa.CallInstruction]
	dispatches ssautil.Memo[*ssa.Function, []ssa.CallInstruction]
	switched   ssautil.Memo[ssa.Value, *outcome]
	recast     ssautil.Memo[flow.Key, bool]
	handlers   ssautil.Memo[string, []*ssa.Function]
	// These go by the identity of a type.
	censuses ssautil.Memo[string, census]
	asking   ssautil.Memo[string, []site]
	asserted ssautil.Memo[string, map[source]bool]
}

func newTracer(program *flow.Program) *tracer {
	return &tracer{
		program:   program,
		graph:     callgraph.New(program),
		guards:    ssautil.NewGuards(program),
		paths:     map[path]*path{},
		summaries: map[summaryKey]*outcome{},
	}
}

// A state is one question of a search: what is at this path from this value?
type state struct {
	// Without a value, the path starts from every struct with its first field, or from every context.
	value ssa.Value
	path  *path
	// onward leaves out where the value comes from: the search has come from there.
	onward bool
	// floor is set where the value merely holds the container in question, and is the length of that one's own path.
	// A write further up replaces the container, and says nothing about its contents.
	floor int
	// via is the call through which the search came into the value's function.
	via ssa.CallInstruction
	// only limits the callers to those that may pass this name for this parameter.
	only key
	// admitted is the dependency that has been loaded for this state.
	admitted string
}

// A source is a value of a concrete type that is put into the interface.
type source struct {
	value ssa.Value
	by    ssa.Instruction
}

// An outcome is what a search has found, or what a summary adds to any search that calls its function.
type outcome struct {
	sources []source
	decodes []ssa.CallInstruction
	// wrappers are the calls that wrap an error in one of a library's own.
	wrappers []*ssa.Call
	reach    reach
	gaps     gap
	// mergesCallers means that values of many callers, structs or entries were taken together.
	mergesCallers bool
	// keyed means that they came through a place meant for one type, such as the entry of one constant key.
	keyed bool
	// params are the questions that a summary leaves to the caller's arguments, and elsewhere those that hang on no caller.
	params, elsewhere []state
}

type walk struct {
	*tracer
	outcome
	owner   *ssa.Function // The function that is being summarised, if any.
	seen    map[state]bool
	queue   []state
	waiting []state  // For a dependency to be loaded.
	entered []string // The dependencies that have been.
	// admitsCaller may leave out some of the calls that a parameter is followed to.
	admitsCaller func(ssa.CallInstruction) bool
}

// A goal lets a search stop early.
type goal struct {
	settled func(found *outcome) bool
	// enters reports whether a dependency is worth loading.
	enters func(pkgPath string) bool
}

// withinRepository finds all that the repository's own code shows.
var withinRepository = goal{settled: func(*outcome) bool { return false }, enters: func(string) bool { return false }}

// until finds what the repository's own code shows, as far as it takes to settle a question.
func until(settled func(*outcome) bool) goal {
	return goal{settled: settled, enters: withinRepository.enters}
}

func (t *tracer) newWalk(owner *ssa.Function) *walk {
	return &walk{tracer: t, owner: owner, seen: map[state]bool{}}
}

// freshBudget starts a search, which may be inside another. Its result gives the outer one its own budget back.
func (t *tracer) freshBudget() (restore func()) {
	outer := t.work
	t.work = 0
	return func() { t.work = outer }
}

// trace finds what is at a path from a value.
func (t *tracer) trace(value ssa.Value, at *path, wanted goal) *outcome {
	defer t.freshBudget()()
	w := t.newWalk(nil)
	w.add(state{value: value, path: at})
	return w.search(wanted)
}

func (w *walk) drain(settled func(*outcome) bool) {
	for len(w.queue) > 0 && !settled(&w.outcome) {
		if !w.mayGoOn() {
			w.queue = nil
			return
		}
		s := w.queue[0]
		w.queue = w.queue[1:]
		w.expand(s)
	}
}

// mayGoOn counts one step. Past a budget, it ends the walk as lost.
func (w *walk) mayGoOn() bool {
	w.work++
	if len(w.seen) > maxStates || w.work > maxWork {
		w.exhaust()
		return false
	}
	return true
}

func (w *walk) expand(s state) {
	if s.value == nil {
		w.everywhere(s)
		return
	}
	if global, ok := s.value.(*ssa.Global); ok && !w.admits(packageOf(global), s) {
		return
	}
	if !s.onward {
		w.backward(s)
	}
	if s.path.isShared() {
		w.forward(s)
	}
}

func (w *walk) add(s state) {
	if s.path.len() > maxPathLength {
		w.lose(s)
		return
	}
	if len(w.seen) > maxStates {
		w.exhaust()
		return
	}
	if global, ok := s.value.(*ssa.Global); ok {
		s.value = w.globals.Get(global.String(), func() *ssa.Global { return global })
	}
	if w.seen[s] {
		return
	}
	w.seen[s] = true
	if w.owner != nil && !w.isInside(s.value) {
		w.elsewhere = append(w.elsewhere, s)
	} else {
		w.queue = append(w.queue, s)
	}
}

func (w *walk) isInside(value ssa.Value) bool {
	if value == nil || ssautil.Is[*ssa.Global](value) {
		return false
	}
	return value.Parent() == nil || value.Parent() == w.owner || value.Parent().Parent() == w.owner
}

// back asks about a value that flows into the state's own.
func (w *walk) back(s state, value ssa.Value, at *path) {
	if !ssautil.Is[*ssa.Const](value) {
		w.add(state{value: value, path: at, via: s.via, only: s.only})
	}
}

// on follows the state's value into one that is made from it.
func (w *walk) on(s state, value ssa.Value, at *path) {
	if at.isShared() {
		w.add(state{value: value, path: at, onward: true, floor: s.floor, via: s.via})
	}
}

// lose gives up on one value. If its path goes through a field, whatever any struct has in that field will do.
func (w *walk) lose(s state) {
	if s.isOpenToReflection() || !w.widen(s) {
		w.reach = lost
	}
}

// isOpenToReflection reports whether whoever is handed the value could set the field in question without naming it.
func (s state) isOpenToReflection() bool {
	last := s.path.fromLast(field)
	return s.onward && s.value != nil && types.IsInterface(s.value.Type()) && last != nil && last.field.Exported()
}

func (w *walk) widen(s state) bool {
	last := s.path.fromLast(field)
	if last == nil || last.len() > maxPathLength {
		return false
	}
	// The field may lie further up than the container in question, or inside it.
	w.add(state{path: last, floor: s.floor})
	return true
}

func (w *walk) note(r reach) {
	w.reach = max(w.reach, r)
	if r == open {
		w.gaps |= outsideCaller
	}
}

func (w *walk) exhaust() {
	w.reach, w.gaps = lost, w.gaps|exhausted
}

func (w *walk) found(value ssa.Value, by ssa.Instruction) {
	if ssautil.IsGeneric(value.Type()) && ssautil.DefinedType(value.Type()) == nil {
		w.note(lost)
	} else if !types.IsInterface(value.Type()) && !slices.Contains(w.sources, source{value, by}) {
		w.sources = append(w.sources, source{value, by})
	}
}
