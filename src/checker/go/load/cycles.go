package load

import (
	"fmt"
	"slices"
	"strings"

	"typemend/checker/wire"
)

// cycleErrors gives one error for each import cycle through a package under review.
func (p *Program) cycleErrors(targets []Unit) []*Error {
	var found []*Error
	reported := map[string]bool{}
	for _, cycle := range p.links().reviewedCycles {
		first := slices.IndexFunc(cycle, func(n *node) bool {
			return slices.ContainsFunc(targets, func(u Unit) bool { return u.Path() == n.path() })
		})
		if first < 0 {
			continue
		}
		cycle = slices.Concat(cycle[first:], cycle[:first])
		var names []string
		var steps []wire.Note
		for i, n := range cycle {
			next := cycle[(i+1)%len(cycle)].path()
			names = append(names, n.path())
			steps = append(steps, wire.Note{At: p.importSpan(n, next), Message: fmt.Sprintf("`%s` imports `%s`", n.path(), next)})
		}
		if key := fmt.Sprint(slices.Sorted(slices.Values(names))); !reported[key] {
			reported[key] = true
			message := "import cycle not allowed: " + strings.Join(append(names, names[0]), " -> ")
			found = append(found, &Error{Code: "ImportCycle", At: steps[0].At, Message: message, Related: steps})
		}
	}
	return found
}

func (p *Program) importSpan(n *node, imported string) wire.Span {
	for _, path := range n.files {
		for _, spec := range p.source(path).declarations().file.Imports {
			if ImportPath(spec) == imported {
				return p.SpanOf(spec)
			}
		}
	}
	return wire.Span{Path: n.files[0]}
}
