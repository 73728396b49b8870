package load

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
)

// recheckBody checks only the edited function, if the edits stay within one body and the file's imports.
// Nothing else can depend on them, except through an initialisation cycle, which the check of all fixes finds.
func (p *Program) recheckBody(edited *Program, byPath map[string][]Edit) (before, after []*Error, ok bool) {
	if len(byPath) != 1 {
		return nil, nil, false
	}
	path := slices.Collect(maps.Keys(byPath))[0]
	u, loaded := p.UnitOf(path)
	if !loaded || !slices.Contains(p.review, u.Dir()) || len(u.node.CgoFiles) > 0 || p.source(path).whole().failure != nil {
		return nil, nil, false
	}
	old := p.source(path).whole().file
	function := p.editedFunction(old, byPath[path])
	var syntax parsed
	p.OnCore(func() { syntax = edited.source(path).whole() })
	if function < 0 || syntax.failure != nil || len(declarations(syntax.file)) != len(declarations(old)) {
		return nil, nil, false
	}
	declaration, isFunction := declarations(syntax.file)[function].(*ast.FuncDecl)
	if !isFunction || declaration.Body == nil || !p.keepsImports(u.node, old, syntax.file) {
		return nil, nil, false
	}

	// A blank name declares nothing, so the copy can join a package that already has the function.
	blank := *declaration
	blank.Name = &ast.Ident{NamePos: declaration.Name.Pos(), Name: "_"}
	file := *syntax.file
	file.Decls = append(slices.Clone(file.Decls[:len(file.Decls)-len(declarations(&file))]), &blank)
	checked := u.Check().Types
	into := types.NewPackage(checked.Path(), checked.Name())
	for _, name := range checked.Scope().Names() {
		into.Scope().Insert(checked.Scope().Lookup(name))
	}
	files := []*ast.File{&file}
	after = append(p.typeErrors(p.run(p.configForFiles(u.node, files), into, files, nil)), p.importErrors(u.node, syntax.file)...)
	// go/types allows a literal without keys by comparing packages, and the copy is not the package itself.
	if slices.ContainsFunc(after, func(err *Error) bool { return err.Code == "UnexportedLitField" }) {
		return nil, nil, false
	}

	inScope := func(file *ast.File, body ast.Node) func(*Error) bool {
		imports := p.Span(file.FileStart, declarations(file)[0].Pos())
		return func(err *Error) bool {
			needsWholePackage := err.Code == "Package" || err.Code == "ImportCycle" || err.Code == lateUnusedImport
			return !needsWholePackage && (imports.Contains(err.At) || p.SpanOf(body).Contains(err.At))
		}
	}
	before = keep(p.Errors(), inScope(old, declarations(old)[function].(*ast.FuncDecl).Body))
	return before, p.withoutSyntaxCascade(keep(after, inScope(syntax.file, declaration.Body))), true
}

// editedFunction gives the index of the one declaration whose body holds every edit below the imports, or -1.
func (p *Program) editedFunction(file *ast.File, edits []Edit) int {
	all := declarations(file)
	return slices.IndexFunc(all, func(declaration ast.Decl) bool {
		function, ok := declaration.(*ast.FuncDecl)
		if !ok || function.Body == nil {
			return false
		}
		body, imports := p.Span(function.Body.Lbrace+1, function.Body.Rbrace), p.Span(file.Name.End(), all[0].Pos())
		return !slices.ContainsFunc(edits, func(edit Edit) bool { return !body.Contains(edit.Span) && !imports.Contains(edit.Span) })
	})
}

// keepsImports is true if other functions still have the imports that they use, and no new one closes a cycle.
func (p *Program) keepsImports(n *node, old, edited *ast.File) bool {
	written := func(spec *ast.ImportSpec) string { return spec.Name.String() + spec.Path.Value }
	for _, spec := range edited.Imports {
		if p.WouldCycle(n.path(), ImportPath(spec)) {
			return false
		}
	}
	withOldImports := *edited
	withOldImports.Imports = old.Imports
	unused := p.unusedImports(n, &withOldImports)
	return !slices.ContainsFunc(old.Imports, func(spec *ast.ImportSpec) bool {
		stays := slices.ContainsFunc(edited.Imports, func(other *ast.ImportSpec) bool { return written(other) == written(spec) })
		return !stays && !slices.Contains(unused, spec)
	})
}

// declarations gives those that follow the imports.
func declarations(file *ast.File) []ast.Decl {
	for i, declaration := range file.Decls {
		if general, ok := declaration.(*ast.GenDecl); !ok || general.Tok != token.IMPORT {
			return file.Decls[i:]
		}
	}
	return nil
}

func keep[T any](items []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !wanted(item) })
}
