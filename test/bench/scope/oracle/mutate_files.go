package main

import (
	"fmt"
	"go/ast"
	"go/types"
	"path"
	"slices"
	"strings"
)

// mutatePlatform changes the targets that have this file.
func (m *mutator) mutatePlatform() {
	// Without any file, a package fails to load, which is no matter of types.
	isOnly := !slices.ContainsFunc(m.checked.files, func(f *source) bool { return f != m.file && !f.isTest() })
	if isOnly && !m.file.isTest() {
		return
	}
	stem, ending := strings.TrimSuffix(m.file.path, ".go"), ".go"
	if m.file.isTest() {
		stem, ending = strings.TrimSuffix(stem, "_test"), "_test.go"
	} else {
		m.moveFile("test file: declarations moved in", stem+"_test.go")
	}
	m.moveFile("platform: file name", stem+"_linux"+ending)
	m.moveFile("platform: file name", stem+"_windows"+ending)
	lines := buildLines(m.file)
	for _, line := range []string{"", "//go:build !windows", "//go:build linux", "//go:build windows", "//go:build mutant"} {
		if len(lines) > 0 {
			m.add("platform: build line", m.between(lines[0].Pos(), lines[len(lines)-1].End(), line))
		} else if line != "" {
			m.add("platform: build line", edit{Path: m.file.path, Text: line + "\n\n"})
		}
	}
}

func (m *mutator) moveFile(kind, name string) {
	if m.sources[name] == nil {
		m.add(kind, edit{Path: m.file.path, End: len(m.file.text)}, edit{Path: name, Text: m.file.text})
	}
}

// mutatePlacement moves a declaration to a file that only some builds have, or declares its name there again.
func (m *mutator) mutatePlacement(decl ast.Decl, name *ast.Ident) {
	if name.Name == "_" || isEntryPoint(name) {
		return
	}
	if fn, ok := decl.(*ast.FuncDecl); !ok || fn.Recv == nil {
		m.add("test file: name declared again", m.newFile("_test", "var "+name.Name+" struct{}"))
		m.add("platform: name declared again", m.newFile("_windows", "var "+name.Name+" struct{}"))
	}
	needsImport := false
	ast.Inspect(decl, func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok {
			_, isImport := m.info.Uses[name].(*types.PkgName)
			needsImport = needsImport || isImport
		}
		return true
	})
	if needsImport {
		return
	}
	code, removal := m.textOf(decl), m.replace(decl, "")
	if !m.file.isTest() {
		m.add("test file: declarations moved in", removal, m.newFile("_test", code))
	}
	m.add("platform: declaration moved in", removal, m.newFile("_linux", code))
	// The host keeps the declaration as it is, and Windows gets one of another kind.
	if fn, ok := decl.(*ast.FuncDecl); !ok || fn.Recv == nil {
		others := m.newFile("", code)
		others.Text = "//go:build !windows\n\n" + others.Text
		variant := "var " + name.Name + " struct{}"
		if _, isType := m.info.Defs[name].(*types.TypeName); isType {
			variant = "type " + name.Name + " struct{}"
		}
		m.add("platform: declaration differs", removal, others, m.newFile("_windows", variant))
	}
}

// Each exports names that packages often declare themselves.
var dotImports = map[string]string{"errors": "New", "sort": "Strings", "io": "Copy"}

func (m *mutator) mutateImports() {
	for importPath, member := range dotImports {
		m.add("name: dot import", m.insert(m.file.syntax.Name.End(), fmt.Sprintf("\n\nimport . %q", importPath)), m.atEnd("var _ = "+member))
	}
	for _, spec := range m.file.syntax.Imports {
		var imported *types.PkgName
		var qualifiers []edit
		for name, obj := range m.info.Uses {
			if pkgName, ok := obj.(*types.PkgName); ok && pkgName.Pos() == spec.Pos() {
				imported, qualifiers = pkgName, append(qualifiers, m.between(name.Pos(), name.End()+1, ""))
			}
		}
		if spec.Name != nil && spec.Name.Name == "." {
			m.clashWithDotImport(importPathOf(spec))
		}
		if imported == nil || importPathOf(spec) == "C" {
			continue
		}
		slices.SortFunc(qualifiers, func(a, b edit) int { return a.Start - b.Start })
		m.add("name: dot import", append(qualifiers, m.replace(spec, ". "+spec.Path.Value))...)
		m.add("name: shadows an import", m.declare("var "+imported.Name()+" struct{}"))
		other := "bytes"
		if importPathOf(spec) == other {
			other = "strings"
		}
		m.add("name: import retargeted", m.replace(spec, fmt.Sprintf("%s %q", imported.Name(), other)))
	}
}

// clashWithDotImport declares a name of the imported package in the importer, and the reverse.
func (m *mutator) clashWithDotImport(importPath string) {
	for _, imported := range m.pkg.Imports() {
		if imported.Path() != importPath {
			continue
		}
		for _, name := range imported.Scope().Names() {
			if ast.IsExported(name) {
				m.add("name: dot import", m.declare("var "+name+" struct{}"))
			}
		}
		for _, dir := range m.dirs {
			at := slices.IndexFunc(m.state.files[dir], func(f *source) bool { return !f.isTest() })
			if m.importPath(dir) != importPath || at < 0 {
				continue
			}
			exporter := &mutator{m.state, nil, m.state.files[dir][at], m.mutants}
			for _, name := range m.pkg.Scope().Names() {
				if ast.IsExported(name) {
					m.add("name: dot import", exporter.atEnd("var "+name+" struct{}"))
				}
			}
		}
	}
}

func (m *mutator) mutatePackage() {
	for _, obj := range m.info.Uses {
		if obj.Parent() != types.Universe {
			continue
		}
		code := "var " + obj.Name() + " struct{}"
		if like, ok := likeTypes[obj.Name()]; ok {
			code = "type " + obj.Name() + " = " + like
		}
		m.add("name: shadows the universe", m.declare(code))
	}
	if m.pkg.Name() == "main" || m.file.isTest() {
		return
	}
	var edits []edit
	for _, f := range m.state.files[path.Dir(m.file.path)] {
		edits = append(edits, m.insert(f.syntax.Name.Pos(), "re"))
	}
	m.add("name: package", edits...)
}
