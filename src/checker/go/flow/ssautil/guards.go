package ssautil

import (
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
)

// Guards tells what holds at a point in a function: by its branches, and by the calls that would not have
// returned otherwise. It is not safe for concurrent use.
type Guards struct {
	program   *flow.Program
	summaries Memo[invocation, summary]
	stopping  Memo[*ssa.BasicBlock, bool]
	atEnd     Memo[*ssa.BasicBlock, *chain]
}

func NewGuards(program *flow.Program) *Guards { return &Guards{program: program} }

// A chain is a list of conditions, nearest first, whose tail the blocks below one dominator share.
type chain struct {
	Condition
	// after is the call that established it, or nil for a branch.
	after *ssa.Call
	next  *chain
}

// Conditions yields what holds on every way to an instruction, nearest first. Besides branches it has the booleans
// and errors that were given to a call like `require.NoError(t, err)`. For other values, ask RulesOut.
func (g *Guards) Conditions(at ssa.Instruction) iter.Seq[Condition] {
	return func(yield func(Condition) bool) {
		for link := g.conditionsAtEnd(at.Block()); link != nil; link = link.next {
			isLater := link.after != nil && link.after.Block() == at.Block() && !Dominates(link.after, at)
			if !isLater && !yield(link.Condition) {
				return
			}
		}
	}
}

func (g *Guards) conditionsAtEnd(block *ssa.BasicBlock) *chain {
	if block == nil {
		return nil
	}
	return g.atEnd.Get(block, func() *chain {
		entry := g.onlyEntry(block)
		if entry == nil {
			return g.withCalls(block, g.conditionsAtEnd(block.Idom()))
		}
		known := g.conditionsAtEnd(entry)
		if condition, ok := OnEdge(entry, block); ok {
			known = &chain{Condition: condition, next: known}
		}
		return g.withCalls(block, known)
	})
}

// onlyEntry gives the one predecessor through which a block is first reached, if there is only one.
func (g *Guards) onlyEntry(block *ssa.BasicBlock) *ssa.BasicBlock {
	entries := slices.DeleteFunc(slices.Clone(block.Preds), block.Dominates)
	if len(entries) > 1 {
		entries = slices.DeleteFunc(entries, g.Stops)
	}
	if len(entries) != 1 {
		return nil
	}
	return entries[0]
}

func (g *Guards) withCalls(block *ssa.BasicBlock, known *chain) *chain {
	for _, instr := range block.Instrs {
		call, ok := instr.(*ssa.Call)
		if !ok || len(Referrers(call)) > 0 {
			continue
		}
		for _, arg := range Passed(call.Common()) {
			if Is[*ssa.Const](arg) || !IsBool(arg.Type()) && !IsError(arg.Type()) {
				continue
			}
			if notZero, zero := g.RulesOut(call, arg, true), g.RulesOut(call, arg, false); notZero != zero {
				known = &chain{conditionOf(arg, notZero), call, known}
			}
		}
	}
	return known
}

// Stops reports whether a block has a call that does not return.
func (g *Guards) Stops(block *ssa.BasicBlock) bool {
	return g.stopping.Get(block, func() bool { return slices.ContainsFunc(block.Instrs, g.NeverReturns) })
}

// NeverReturns reports whether an instruction is a call that ends the program, the goroutine or the test:
// log.Fatal, t.Skip, or a function that always ends in such a call or a panic.
func (g *Guards) NeverReturns(instr ssa.Instruction) bool {
	call, ok := instr.(*ssa.Call)
	return ok && (isExit(call.Common()) || mayBeExit(call) && g.summaryOf(call.Common(), nil, 0).outcome == ends)
}

// RulesOut reports whether the program, or a test that has not failed, cannot get past a call while a value that
// it passes is zero (nil or false), or else while it is not. The value is one of Passed.
func (g *Guards) RulesOut(call *ssa.Call, value ssa.Value, zero bool) bool {
	supposed := supposing(value.Type(), zero)
	if supposed.kind == unknown {
		return false
	}
	r := &run{Guards: g, known: map[ssa.Value]abstract{value: supposed}}
	args := r.arguments(call.Common())
	return slices.ContainsFunc(args, abstract.isTelling) && g.summaryOf(call.Common(), args, 0).outcome != returns
}

// Passed gives the values that a call passes, as they were before they became interfaces or a variadic slice.
func Passed(call *ssa.CallCommon) []ssa.Value {
	var passed []ssa.Value
	for _, arg := range call.Args {
		if elements := Gathered(arg); elements != nil {
			passed = append(passed, elements...)
		} else {
			passed = append(passed, arg)
		}
	}
	for i, value := range passed {
		switch value := value.(type) {
		case *ssa.MakeInterface:
			passed[i] = value.X
		case *ssa.ChangeInterface:
			passed[i] = value.X
		}
	}
	return passed
}
