// Survey type-checks a module with go/types alone, so that the benchmark does not rely on what it measures.
// It prints the errors, the places where a mutation can be made, and which functions mention which, as JSON.
package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A place is a line in a top-level declaration, which is counted without the imports.
type place struct {
	Path        string `json:"path"`
	Declaration int    `json:"declaration"`
	Line        int    `json:"line"`
}

type fault struct {
	place
	Offset  int    `json:"offset"`
	Message string `json:"message"`
}

type listed struct {
	ImportPath, Dir string
	GoFiles         []string
	ImportMap       map[string]string
	DepOnly         bool
	Module          *struct{ GoVersion string }
}

type survey struct {
	Packages int        `json:"packages"`
	Errors   []fault    `json:"errors"`
	Sites    []site     `json:"sites"`
	Mentions [][2]place `json:"mentions"`

	fset     *token.FileSet
	files    map[*token.File]*ast.File // Of the packages that were asked for.
	packages map[string]*types.Package
}

var (
	root      = flag.String("root", ".", "the folder that paths are relative to")
	withSites = flag.Bool("sites", false, "also find sites and mentions")
)

// The arguments are the packages to check, as the go command takes them.
func main() {
	flag.Parse()
	list := exec.Command("go", "list", "-e", "-deps", "-pgo=off", "-json=ImportPath,Dir,GoFiles,ImportMap,DepOnly,Module")
	list.Args, list.Stderr = append(list.Args, flag.Args()...), os.Stderr
	listing, err := list.Output()
	if err != nil {
		log.Fatal(err)
	}
	s := &survey{
		Errors: []fault{}, Sites: []site{}, Mentions: [][2]place{},
		fset: token.NewFileSet(), files: map[*token.File]*ast.File{}, packages: map[string]*types.Package{},
	}
	// A package is listed after its imports.
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var pkg listed
		if err := decoder.Decode(&pkg); err != nil {
			log.Fatal(err)
		}
		if len(pkg.GoFiles) > 0 {
			s.packages[pkg.ImportPath] = s.check(pkg)
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(s); err != nil {
		log.Fatal(err)
	}
}

type importer struct {
	*survey
	from listed
}

func (i importer) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	if mapped, ok := i.from.ImportMap[path]; ok {
		path = mapped
	}
	if i.packages[path] == nil {
		return nil, fmt.Errorf("no package %s", path)
	}
	return i.packages[path], nil
}

func (s *survey) check(pkg listed) *types.Package {
	var files []*ast.File
	for _, name := range pkg.GoFiles {
		file, err := parser.ParseFile(s.fset, filepath.Join(pkg.Dir, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			log.Fatal(err)
		}
		files = append(files, file)
		if !pkg.DepOnly {
			s.files[s.fset.File(file.Pos())] = file
		}
	}
	config := types.Config{Importer: importer{s, pkg}, IgnoreFuncBodies: pkg.DepOnly, Error: func(err error) {
		found := err.(types.Error)
		if at, ok := s.placeOf(found.Pos); ok && !strings.HasPrefix(found.Msg, "\t") {
			s.Errors = append(s.Errors, fault{at, s.fset.PositionFor(found.Pos, false).Offset, found.Msg})
		}
	}}
	if pkg.Module != nil && pkg.Module.GoVersion != "" {
		config.GoVersion = "go" + pkg.Module.GoVersion
	}
	var info *types.Info
	if *withSites && !pkg.DepOnly {
		info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	}
	// The errors have been collected.
	checked, _ := config.Check(pkg.ImportPath, s.fset, files, info)
	if info != nil {
		s.Packages++
		s.findMentions(info)
		for _, file := range files {
			if !ast.IsGenerated(file) {
				s.findSites(file, info)
			}
		}
	}
	return checked
}

func (s *survey) findMentions(info *types.Info) {
	for name, object := range info.Uses {
		if _, isFunction := object.(*types.Func); isFunction {
			from, _ := s.placeOf(name.Pos())
			if to, ok := s.placeOf(object.Pos()); ok {
				s.Mentions = append(s.Mentions, [2]place{from, to})
			}
		}
	}
}

// placeOf is false in a dependency.
func (s *survey) placeOf(pos token.Pos) (place, bool) {
	file := s.files[s.fset.File(pos)]
	if file == nil {
		return place{}, false
	}
	index := -1
	for _, declaration := range file.Decls {
		if general, ok := declaration.(*ast.GenDecl); (!ok || general.Tok != token.IMPORT) && declaration.Pos() <= pos {
			index++
		}
	}
	position := s.fset.PositionFor(pos, false)
	path, err := filepath.Rel(*root, position.Filename)
	if err != nil {
		log.Fatal(err)
	}
	return place{filepath.ToSlash(path), index, position.Line}, true
}
