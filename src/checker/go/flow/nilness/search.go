package nilness

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// A search walks backwards from a point, through callees and callers, looking for one way to get there with nil.
// Each method reports whether it found one.
type search struct {
	*Analysis
	conversion *ssa.MakeInterface
	// route has the calls that carry the interface from the conversion to the start of the search.
	route map[ssa.Instruction]*ssa.Function
	// strict asks for more evidence that a field or package variable is nil. Errors need less: they are mostly unset.
	strict bool
	// construction is a struct whose fields count as nil where it is made.
	construction *ssa.Alloc
	// A probe is a search on the side. It takes the field `unset` for nil wherever it has not been set.
	isProbe bool
	unset   *field

	stepsLeft int
	found     Source
}

// nilAt looks for a way on which the subject is nil just before an instruction.
func (s *search) nilAt(f *frame, at ssa.Instruction, subject *sym.Term) bool {
	start, ok := state{}.unboxed(subject)
	return ok && s.before(f, at, start)
}

// unboxed turns the search from the interface to the value that went into it.
func (s state) unboxed(subject *sym.Term) (state, bool) {
	s.boxed, s.subject = false, subject
	// A test that comes after the conversion is no evidence of what went into it.
	s.facts = slices.Clone(s.facts)
	for i := range s.facts {
		s.facts[i].Test = nil
	}
	if subject.IsZero() {
		s.subject = nil
	}
	return s.assume(sym.Fact{Term: subject, Zero: true, Kept: true})
}

func (s *search) before(f *frame, at ssa.Instruction, st state) bool {
	return s.walk(f, at.Block(), ssautil.Before(at), st)
}

func (s *search) walk(f *frame, block *ssa.BasicBlock, instrs []ssa.Instruction, st state) bool {
	if s.stepsLeft--; s.stepsLeft < 0 {
		return false
	}
	for _, instr := range slices.Backward(instrs) {
		if _, isDebug := instr.(*ssa.DebugRef); isDebug {
			continue
		}
		if callees := s.calleesToEnter(f, instr, st); len(callees) > 0 {
			return slices.ContainsFunc(callees, func(callee callee) bool { return s.enter(f, instr, callee, st) })
		}
		var ok bool
		if st, ok = s.step(f, instr, st); !ok {
			return false
		}
	}
	if block.Index == 0 {
		return s.leave(f, st)
	}
	for i, pred := range block.Preds {
		if next, ok := s.cross(f, block, i, st); ok && f.visit(pred, &next) && s.walk(f, pred, pred.Instrs, next) {
			return true
		}
	}
	return false
}

// cross goes from the start of a block to the end of one of its predecessors.
func (s *search) cross(f *frame, block *ssa.BasicBlock, edge int, st state) (state, bool) {
	pred := block.Preds[edge]
	st, ok := s.assumeEmptyRange(f, block, pred, st)
	if !ok {
		return st, false
	}
	var from Source
	if phi, ok := subjectValue(st).(*ssa.Phi); ok && phi.Block() == block {
		from = Source{Variable, phi.Pos(), phi.Comment}
	}
	st, ok = st.rewritten(func(t *sym.Term) *sym.Term {
		if phi, ok := t.Value.(*ssa.Phi); ok && phi.Block() == block {
			return f.term(phi.Edges[edge])
		}
		return nil
	}, from)
	condition, isBranch := ssautil.OnEdge(pred, block)
	if !ok || !isBranch || !s.isRelevantCondition(f, condition, st) {
		return st, ok
	}
	st, ok = st.assume(sym.Fact{Term: f.term(condition.Value), Zero: !condition.Holds, Test: condition.Value})
	return st, ok && !s.excludesEveryConstant(f, condition, st)
}

func subjectValue(st state) ssa.Value {
	if st.subject == nil {
		return nil
	}
	return st.subject.Value
}

// assumeEmptyRange notes that a map is empty if a loop over it ends before its first turn.
func (s *search) assumeEmptyRange(f *frame, head, pred *ssa.BasicBlock, st state) (state, bool) {
	for _, instr := range head.Instrs {
		next, ok := instr.(*ssa.Next)
		if !ok {
			continue
		}
		if !head.Dominates(pred) && st.facts.About(resultTerm(next, 0)).Zero {
			ranged := f.term(next.Iter.(*ssa.Range).X)
			if st, ok = st.assume(sym.Fact{Term: sym.New(sym.Term{Kind: sym.Len, X: ranged}), Zero: true}); !ok {
				return st, false
			}
		}
		return s.forget(next, st)
	}
	return st, true
}

// excludesEveryConstant reports whether the way leads past a switch that lists all the constants of its type.
func (s *search) excludesEveryConstant(f *frame, condition ssautil.Condition, st state) bool {
	comparison, ok := condition.Value.(*ssa.BinOp)
	if !ok || condition.Holds {
		return false
	}
	enum, ok := types.Unalias(comparison.X.Type()).(*types.Named)
	if _, isConstant := comparison.Y.(*ssa.Const); !ok || !isConstant || ssautil.BasicInfo(enum) == 0 {
		return false
	}
	members, tested := s.constantsOf(enum), f.term(comparison.X)
	return len(members) > 1 && !slices.ContainsFunc(members, func(n int64) bool { return st.facts.Admit(tested, n) })
}

func (a *Analysis) constantsOf(enum *types.Named) []int64 {
	return a.constants.Get(enum, func() (members []int64) {
		scope := enum.Obj().Pkg().Scope()
		for _, name := range scope.Names() {
			if member, ok := scope.Lookup(name).(*types.Const); ok && types.Identical(member.Type(), enum) {
				members = append(members, constantTerm(ssa.NewConst(member.Val(), enum)).N)
			}
		}
		return members
	})
}

// visit reports whether a state at the end of a block is worth following.
// Once a block has seen many, it weakens the state to what it shares with the most similar, so that the search ends.
func (f *frame) visit(block *ssa.BasicBlock, st *state) bool {
	var variants, most int
	var closest sym.Facts
	for _, seen := range f.visits[block] {
		if seen.boxed != st.boxed || !seen.subject.Is(st.subject) {
			continue
		}
		shared := seen.facts.CountShared(st.facts)
		if shared == len(seen.facts) {
			return false
		}
		if variants++; shared >= most {
			closest, most = seen.facts, shared
		}
	}
	if variants >= maxVariants {
		st.facts = st.facts.Shared(closest)
	}
	if len(f.visits[block]) == maxVariants*maxVariants {
		return false
	}
	f.visits[block] = append(f.visits[block], *st)
	return true
}
