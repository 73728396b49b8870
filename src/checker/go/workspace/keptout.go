package workspace

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// A file is one Go file of a directory.
type file struct {
	name    string
	content []byte
}

// isKeptOut is true for a file whose tag is only there to keep it out of the package that it lies in, whatever the tag is
// called. Such a file is a program for `go run`, or a list of the tools that go.mod is to keep.
func isKeptOut(f file, target *Target, siblings []file) bool {
	syntax := f.parse()
	if isListOfImports(syntax) {
		return true
	}
	if syntax.Name.Name != "main" {
		return false
	}
	return slices.ContainsFunc(siblings, func(sibling file) bool {
		if sibling.name == f.name || !target.includes(sibling.name, sibling.content) {
			return false
		}
		other := sibling.parse()
		return strings.TrimSuffix(other.Name.Name, "_test") != "main" || (declaresMain(syntax) && declaresMain(other))
	})
}

func (f file) parse() *ast.File {
	syntax, _ := parser.ParseFile(token.NewFileSet(), f.name, f.content, parser.SkipObjectResolution)
	return syntax
}

func isListOfImports(syntax *ast.File) bool {
	isOther := func(declaration ast.Decl) bool {
		group, ok := declaration.(*ast.GenDecl)
		return !ok || group.Tok != token.IMPORT
	}
	isUsed := func(spec *ast.ImportSpec) bool { return spec.Name == nil || spec.Name.Name != "_" }
	return len(syntax.Imports) > 0 && !slices.ContainsFunc(syntax.Decls, isOther) && !slices.ContainsFunc(syntax.Imports, isUsed)
}

func declaresMain(syntax *ast.File) bool {
	return slices.ContainsFunc(syntax.Decls, func(declaration ast.Decl) bool {
		function, ok := declaration.(*ast.FuncDecl)
		return ok && function.Recv == nil && function.Name.Name == "main"
	})
}
