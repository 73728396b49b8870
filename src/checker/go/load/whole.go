package load

import (
	"go/ast"
	"go/types"
	"slices"
)

// checkTogether gives go/types a package in one piece, as the compiler sees it. A function that is not wanted goes
// in without its body. It gives nothing for a package with a syntax error.
func (p *Program) checkTogether(n *node, wantsBody func(*ast.FuncDecl) bool) []*Error {
	files := Parallel(n.files, p.syntax)
	if slices.Contains(files, nil) {
		return nil
	}
	for i, file := range files {
		copied := *file
		copied.Decls, files[i] = nil, &copied
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok && !wantsBody(function) {
				if nameOf(function) == "init" {
					continue // go/types insists on its body, and nothing refers to it.
				}
				bare := *function
				bare.Body, declaration = nil, &bare
			}
			copied.Decls = append(copied.Decls, declaration)
		}
	}
	cgo := p.graph.runCgo(n).declarations
	if cgo != nil {
		files = append(files, cgo.whole().file)
	}
	config := p.configForFiles(n, files, cgo)
	config.DisableUnusedImportCheck = true
	return p.typeErrors(p.run(*config, types.NewPackage(n.path(), n.Name), files, nil))
}

// wholeErrors checks each package under review in one piece, with its tests and without. It relies on neither the
// graph of declarations nor the checks of single declarations, and so finds what those miss.
func (p *Program) wholeErrors() []*Error {
	var nodes []*node
	for _, u := range p.Targets() {
		if nodes = append(nodes, u.node); u.node.ForTest == u.Path() {
			nodes = append(nodes, p.graph.node(u.Path()))
		}
	}
	everyBody := func(*ast.FuncDecl) bool { return true }
	return slices.Concat(Parallel(nodes, func(n *node) []*Error { return p.checkTogether(n, everyBody) })...)
}

// errorsOfWholePackages words each error as the check of its declaration does, so that rules and trials know it.
func (p *Program) errorsOfWholePackages() []*Error {
	bySite := map[site][]*Error{}
	for _, err := range p.wholeErrors() {
		if s, ok := p.siteAt(err.At.Path, err.At.Start); ok {
			bySite[s] = append(bySite[s], err)
		}
	}
	var extents []extent
	for _, u := range p.Targets() {
		// Every file counts, for its syntax and its unused imports.
		e := extent{unit: u, files: u.node.files}
		for s := range bySite {
			if s.unit == u && s.index != fileHead {
				e.sites = append(e.sites, s)
			}
		}
		e.tidy()
		extents = append(extents, e)
	}
	found := p.errorsIn(extents)
	// go/types names another part of a cycle, and reports other follow-on errors, when it checks in another order.
	hasError := map[string]bool{}
	for _, err := range found {
		u, _ := p.UnitOf(err.At.Path)
		hasError[u.Dir()] = true
	}
	for s, errors := range bySite {
		if !hasError[s.unit.Dir()] {
			found = append(found, p.withoutSyntaxCascade(s.unit, errors)...)
		}
	}
	return inOrder(found)
}
