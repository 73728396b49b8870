// Survey type-checks a module with go/types alone, so that the benchmark does not rely on what it measures.
// It prints the module's errors and the places where a mutation can be made, as JSON.
package main

import (
	"encoding/json"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"path/filepath"
	"strings"
)

const module = "example.com/std/"

// A place is a line in a top-level declaration, which is counted without the imports.
type place struct {
	Path        string `json:"path"`
	Declaration int    `json:"declaration"`
	Line        int    `json:"line"`
}

type fault struct {
	place
	Message string `json:"message"`
}

type survey struct {
	Errors []fault `json:"errors"`
	Sites  []site  `json:"sites"`

	fset     *token.FileSet
	library  types.Importer
	packages map[string]*types.Package
}

// The arguments are the folders to check, relative to the working directory.
func main() {
	build.Default.CgoEnabled = false
	s := &survey{Errors: []fault{}, Sites: []site{}, fset: token.NewFileSet(), packages: map[string]*types.Package{}}
	s.library = importer.ForCompiler(s.fset, "source", nil)
	for _, dir := range os.Args[1:] {
		if _, err := s.Import(module + dir); err != nil {
			log.Fatal(err)
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(s); err != nil {
		log.Fatal(err)
	}
}

func (s *survey) Import(path string) (*types.Package, error) {
	dir, isOwn := strings.CutPrefix(path, module)
	if s.packages[path] == nil {
		var err error
		if isOwn {
			s.packages[path], err = s.check(dir)
		} else {
			s.packages[path], err = s.library.Import(path)
		}
		if err != nil {
			return nil, err
		}
	}
	return s.packages[path], nil
}

func (s *survey) check(dir string) (*types.Package, error) {
	paths, err := filepath.Glob(dir + "/*.go")
	if err != nil {
		return nil, err
	}
	var files []*ast.File
	byName := map[string]*ast.File{}
	for _, path := range paths {
		file, err := parser.ParseFile(s.fset, path, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files, byName[path] = append(files, file), file
	}
	config := types.Config{Importer: s, Error: func(err error) {
		found := err.(types.Error)
		file := byName[s.fset.File(found.Pos).Name()]
		if file != nil && !strings.HasPrefix(found.Msg, "\t") {
			s.Errors = append(s.Errors, fault{s.placeOf(file, found.Pos), found.Msg})
		}
	}}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	// The errors have been collected.
	pkg, _ := config.Check(module+dir, s.fset, files, info)
	for _, file := range files {
		if !ast.IsGenerated(file) {
			s.findSites(file, info)
		}
	}
	return pkg, nil
}

func (s *survey) placeOf(file *ast.File, pos token.Pos) place {
	position := s.fset.PositionFor(pos, false)
	index := -1
	for _, declaration := range file.Decls {
		if general, ok := declaration.(*ast.GenDecl); (!ok || general.Tok != token.IMPORT) && declaration.Pos() <= pos {
			index++
		}
	}
	return place{position.Filename, index, position.Line}
}
