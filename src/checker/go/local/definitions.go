package local

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
)

// A Definition is one way in which a place gets its value.
type Definition struct {
	Kind DefinitionKind
	// Target is the left side: the place itself, a part of it, or one that leads to it. For Hidden, it may be nil.
	Target ast.Expr
	Value  ast.Expr
	// Index is the position among the results of Value, or among the variables of a `range`.
	Index int
	// last is the last target of a Received, which may be its `ok` or its error.
	last ast.Expr
}

type DefinitionKind string

const (
	// Initial is the value that a parameter, a package variable or what they lead to has when the function starts.
	Initial DefinitionKind = "initial"
	// Zeroed is `var x T`, or a named result.
	Zeroed DefinitionKind = "zeroed"
	// Assigned is `x = Value`.
	Assigned DefinitionKind = "assigned"
	// Received is `x, y = Value`.
	Received DefinitionKind = "received"
	// Updated is `x += y` or `x++`.
	Updated DefinitionKind = "updated"
	// Ranged is `for x, y = range Value`.
	Ranged DefinitionKind = "ranged"
	// Switched is `switch x := Value.(type)`.
	Switched DefinitionKind = "switched"
	// Hidden is a write that a call or another pointer may make, or anything else that cannot be followed.
	Hidden DefinitionKind = "hidden"
)

// Definitions gives those of an expression that reach the start of a node, in source order.
func (f *Function) Definitions(e ast.Expr, at ast.Node) []Definition {
	return f.definitions(f.pathOf(e), f.pointBefore(at))
}

func (f *Function) definitions(x path, from *point) (found []Definition) {
	add := func(definitions ...Definition) {
		for _, definition := range definitions {
			if !slices.Contains(found, definition) {
				found = append(found, definition)
			}
		}
	}
	isComplete := from != nil && x.isExact() && f.walkBack(from, func(p *point) bool {
		switch {
		case p.event == enters:
			add(f.definitionsOnEntry(x, p)...)
		case p.event == writes && overlap(p.path, x) == Yes:
			add(p.definition)
			return p.path.leadsTo(x) != Yes
		case f.changes(p, x) != No:
			add(Definition{Kind: Hidden})
		}
		return true
	})
	if !isComplete {
		add(Definition{Kind: Hidden})
	}
	start := func(d Definition) int {
		if d.Target == nil {
			return 0
		}
		return int(d.Target.Pos())
	}
	slices.SortStableFunc(found, func(a, b Definition) int { return cmp.Compare(start(a), start(b)) })
	return found
}

func (f *Function) definitionsOnEntry(x path, entry *point) []Definition {
	switch owner := entry.graph.owner; {
	case f.isResultOf(owner, x):
		return []Definition{{Kind: Zeroed}}
	case owner == f.declaration || declares(owner, x.root):
		return []Definition{{Kind: Initial}}
	}
	return f.definitions(x, f.outside(entry, x))
}

func (f *Function) isResultOf(owner ast.Node, x path) bool {
	return x.root.Kind() == types.ResultVar && declares(owner, x.root)
}
