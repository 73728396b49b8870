package load

import (
	"go/ast"
	"go/types"
	"slices"
)

// lateUnusedImport is the code of an unused import that only types can tell, such as a dot import. It shows only
// once the code that might use it has no error.
const lateUnusedImport = "LateUnusedImport"

// qualifierOf is the name by which a file knows an import.
func (p *Program) qualifierOf(n *node, spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	if imported := p.graph.resolve(n, ImportPath(spec)); imported != nil && imported.Name != "" {
		return imported.Name
	}
	return AssumedName(ImportPath(spec))
}

func (p *Program) unusedImportErrors(u Unit, path string) (found []*Error) {
	file := p.syntax(path)
	unused := p.unusedImports(u.node, file)
	for _, spec := range file.Imports {
		code := "UnusedImport"
		if !slices.Contains(unused, spec) {
			if code = lateUnusedImport; !p.isUnusedByTypes(u, path, spec) {
				continue
			}
		}
		found = append(found, &Error{Code: code, At: p.SpanOf(spec), Message: spec.Path.Value + " imported and not used"})
	}
	return found
}

// isUnusedByTypes is for a dot import, and for one whose name is also that of a variable.
func (p *Program) isUnusedByTypes(u Unit, path string, spec *ast.ImportSpec) bool {
	src, qualifier := p.source(path), p.qualifierOf(u.node, spec)
	if imported := p.graph.resolve(u.node, ImportPath(spec)); qualifier == "_" || imported == nil || len(imported.files) == 0 {
		return false
	}
	sites := u.sitesIn(path)
	if qualifier != "." {
		content := src.bytes()
		mayBeDeclared := func(offset int32) bool {
			end := int(offset) + len(qualifier)
			return int(offset) != p.SpanOf(spec).Start && (end == len(content) || content[end] != '.') && content[max(offset-1, 0)] != '.'
		}
		if !slices.ContainsFunc(src.words()[qualifier], mayBeDeclared) {
			return false
		}
		sites = u.sitesMentioningIn(path, []string{qualifier})
	}
	return !slices.ContainsFunc(sites, func(s site) bool {
		d := s.check()
		return len(d.TypeErrors) > 0 || d.usesImport(spec)
	})
}

func (d *Decl) usesImport(spec *ast.ImportSpec) bool {
	name := d.Info.PkgNameOf(spec)
	for _, used := range d.Info.Uses {
		isMember := name != nil && name.Name() == "." && used.Parent() == name.Imported().Scope()
		if isMember || used == types.Object(name) {
			return true
		}
	}
	return name == nil
}

// unusedImports finds the imports whose name stands before no dot in the file. go/types reports
// unused imports only in a package with no other error, and one round is to show everything.
func (p *Program) unusedImports(n *node, file *ast.File) []*ast.ImportSpec {
	qualifiers := map[string]bool{"_": true, ".": true, "": true}
	ast.Inspect(file, func(node ast.Node) bool {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if name, ok := selector.X.(*ast.Ident); ok {
				qualifiers[name.Name] = true
			}
		}
		return true
	})
	return slices.DeleteFunc(slices.Clone(file.Imports), func(spec *ast.ImportSpec) bool {
		if spec.Name != nil {
			return qualifiers[spec.Name.Name]
		}
		imported := p.graph.resolve(n, ImportPath(spec))
		return imported == nil || qualifiers[imported.Name]
	})
}

// brokenImports gives the imports of a file that name no package.
func (p *Program) brokenImports(n *node, file *ast.File) []*Error {
	var found []*Error
	for _, spec := range file.Imports {
		path := ImportPath(spec)
		imported := p.graph.resolve(n, path)
		switch {
		case path == "C" || path == "unsafe":
		case imported == nil:
			found = append(found, &Error{Code: "BrokenImport", At: p.SpanOf(spec), Message: "could not import " + spec.Path.Value})
		case isUnavailable(imported, n):
			found = append(found, &Error{Code: "UnavailableImport", At: p.SpanOf(spec), Message: p.withoutRoot(imported.Error.Err)})
		case len(imported.files) == 0:
			message := "no non-test Go files in " + spec.Path.Value
			if isOwn(imported, n) && imported.Dir == "" {
				message = "this module has no package " + spec.Path.Value
			} else if imported.Error != nil {
				message = p.withoutRoot(imported.Error.Err)
			}
			found = append(found, &Error{Code: "BrokenImport", At: p.SpanOf(spec), Message: message})
		}
	}
	return found
}
