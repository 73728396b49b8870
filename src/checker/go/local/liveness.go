package local

import (
	"go/ast"
	"slices"
)

// Liveness says whether the value that a place holds may still be read.
type Liveness struct {
	IsLive Answer
	// Reads is where this function may read that value.
	Reads []ast.Node
}

// LivenessAfter asks about the end of a node. What is assigned ends with its assignment.
func (f *Function) LivenessAfter(e ast.Expr, at ast.Node) Liveness {
	return f.liveness(f.pathOf(e), f.pointAfter(at))
}

func (f *Function) LivenessBefore(e ast.Expr, at ast.Node) Liveness {
	return f.liveness(f.pathOf(e), f.pointBefore(at))
}

func (f *Function) liveness(x path, from *point) Liveness {
	if from == nil || !x.isExact() {
		return Liveness{IsLive: Unknown}
	}
	result := Liveness{IsLive: No}
	read := func(node ast.Node) {
		result.IsLive, result.Reads = Yes, append(result.Reads, node)
	}
	owner := from.graph.owner
	isExposed := !declares(owner, x.root) || f.isShared(x) || f.isCapturedBefore(x, from)
	isComplete := f.walkOn(from, func(p *point) bool {
		mayRead := false
		switch p.event {
		case reads:
			accessed := p.path.prefix(len(withoutAddress(p.path.steps)))
			if x.leadsTo(accessed) != No || accessed.holds(x) != No {
				read(p.node)
			}
			mayRead = isIndirect(accessed.steps) && f.mayAlias(accessed, x)
		case writes:
			if p.path.holds(x) == Yes && !(isExposed && f.info.Defs[asName(p.node)] != nil) {
				return false
			}
			if x.leadsTo(p.path) != No && x.holds(p.path) == No {
				read(p.node)
			}
			mayRead = p.path.leadsTo(x) != No
		case closes:
			if f.captures(p.node, x) {
				read(p.node)
			}
		case returns:
			if len(p.node.(*ast.ReturnStmt).Results) == 0 && f.isResultOf(owner, x) {
				read(p.node)
			}
			mayRead = true
		case calls, receives:
			mayRead = true
		}
		if mayRead && isExposed {
			result.IsLive = result.IsLive.or(Unknown)
		}
		return true
	})
	if !isComplete {
		result.IsLive = result.IsLive.or(Unknown)
	}
	slices.SortFunc(result.Reads, func(a, b ast.Node) int { return int(a.Pos() - b.Pos()) })
	return result
}

func asName(node ast.Node) *ast.Ident {
	name, _ := node.(*ast.Ident)
	return name
}

func (f *Function) captures(literal ast.Node, x path) bool {
	return slices.ContainsFunc(f.uses[x.root], func(use *ast.Ident) bool { return within(literal, use.Pos()) })
}

// isCapturedBefore tells whether a function literal or a deferred call that can read a variable may exist by now.
func (f *Function) isCapturedBefore(x path, from *point) (found bool) {
	isComplete := f.walkBack(from, func(p *point) bool {
		isDeferredPointer := p.event == reads && p.path.root == x.root && endsInAddress(p.path.steps) && f.isInDefer(p.node)
		found = found || isDeferredPointer || (p.event == closes && f.captures(p.node, x))
		return !found
	})
	return found || !isComplete
}

func (f *Function) isInDefer(node ast.Node) bool {
	for node != nil && !is[ast.Stmt](node) {
		node = f.parent[node]
	}
	return is[*ast.DeferStmt](node)
}
