package main

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"hash/fnv"
	"path"
	"slices"
	"strings"
)

// An edit replaces a range of bytes. It may make a new file, or leave nothing of one.
type edit struct {
	Path  string `json:"path"`
	Start int    `json:"start"`
	End   int    `json:"end"`
	Text  string `json:"text"`
}

// A mutant is one small change of a declaration. It parses, and may or may not compile.
type mutant struct {
	// ID depends only on the edits, so it names the mutant under any seed.
	ID    string `json:"id"`
	Kind  string `json:"kind"`
	Edits []edit `json:"edits"`
}

// A mutator lists the mutants of one file.
type mutator struct {
	*state
	*checked
	file    *source
	mutants *[]mutant
}

// mutantsOf mutates each file as it is on the first target that has it.
func mutantsOf(s *state) []mutant {
	mutants, done := []mutant{}, map[*source]bool{}
	visit := func(dir string, t target) {
		for _, variant := range s.variantsOf(dir, t) {
			for _, f := range variant.files {
				if !done[f] && f.syntaxErr == nil && !ast.IsGenerated(f.syntax) {
					(&mutator{s, variant, f, &mutants}).mutateFile()
				}
				done[f] = true
			}
		}
	}
	for _, dir := range s.dirs {
		if s.moduleOf(dir).dir == "." {
			visit(dir, target{})
		}
	}
	for _, d := range s.demands() {
		if s.moduleOf(d.Dir).dir == "." {
			visit(d.Dir, d.Choices[0])
		}
	}
	// Two kinds can make the same edit. The same one must keep it in every run.
	slices.SortFunc(mutants, func(a, b mutant) int { return strings.Compare(a.ID+a.Kind, b.ID+b.Kind) })
	return slices.CompactFunc(mutants, func(a, b mutant) bool { return a.ID == b.ID })
}

func (m *mutator) mutateFile() {
	m.mutatePlatform()
	m.mutateImports()
	if m.file == m.checked.files[0] {
		m.mutatePackage()
	}
	for _, decl := range m.file.syntax.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			m.mutateFunction(decl)
			m.mutatePlacement(decl, decl.Name)
		case *ast.GenDecl:
			for i, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					m.mutateType(spec)
					m.mutatePlacement(decl, spec.Name)
				case *ast.ValueSpec:
					if decl.Tok == token.CONST {
						m.mutateConstant(decl, i)
					} else {
						m.mutateVariable(spec)
					}
					m.mutatePlacement(decl, spec.Names[0])
				}
			}
		}
	}
}

func (m *mutator) add(kind string, edits ...edit) {
	if len(edits) == 1 && edits[0].Path == m.file.path && edits[0].Text == m.file.text[edits[0].Start:edits[0].End] {
		return
	}
	id := sha256.Sum256(fmt.Append(nil, edits))
	*m.mutants = append(*m.mutants, mutant{fmt.Sprintf("%x", id[:5]), kind, edits})
}

func (m *mutator) between(start, end token.Pos, text string) edit {
	from := m.placeOf(start)
	return edit{from.Path, from.Offset, m.placeOf(end).Offset, text}
}

func (m *mutator) replace(node ast.Node, text string) edit {
	return m.between(node.Pos(), node.End(), text)
}

func (m *mutator) insert(pos token.Pos, text string) edit { return m.between(pos, pos, text) }

func (m *mutator) textOf(node ast.Node) string {
	at := m.replace(node, "")
	return m.sources[at.Path].text[at.Start:at.End]
}

func (m *mutator) atEnd(code string) edit {
	return edit{m.file.path, len(m.file.text), len(m.file.text), "\n" + code + "\n"}
}

// newFile declares something in a file of its own, whose name ends in the suffix.
func (m *mutator) newFile(suffix, code string) edit {
	if m.file.isTest() && !strings.HasSuffix(suffix, "_test") {
		suffix += "_test"
	}
	name := path.Join(path.Dir(m.file.path), fmt.Sprintf("mutant%x%s.go", hashOf(m.file.path+code), suffix))
	return edit{Path: name, Text: "package " + m.file.syntax.Name.Name + "\n\n" + code + "\n"}
}

// declare puts new code into this file, a new one, a test or a platform's file. Its text decides which.
func (m *mutator) declare(code string) edit {
	suffixes := []string{"", "_test", "_windows"}
	if choice := int(hashOf(code) % 6); choice < len(suffixes) && len(buildLines(m.file)) == 0 && len(wordsOf(m.file)) == 0 {
		return m.newFile(suffixes[choice], code)
	}
	return m.atEnd(code)
}

func hashOf(text string) uint32 {
	hash := fnv.New32a()
	hash.Write([]byte(text))
	return hash.Sum32() >> 8
}

// rename also stands for removal, which looks the same to the users of the name.
func (m *mutator) rename(name *ast.Ident) {
	if name.Name != "_" && name.Name != "init" && name.Name != "main" {
		m.add("name: changed", m.insert(name.End(), "Renamed"))
	}
}

// otherType picks one of this file's other types, if it has any that needs no type arguments.
func (m *mutator) otherType(not string) (string, bool) {
	var names []string
	for _, name := range m.pkg.Scope().Names() {
		obj := m.pkg.Scope().Lookup(name)
		named, ok := obj.Type().(*types.Named)
		if _, isType := obj.(*types.TypeName); isType && ok && name != not && named.TypeParams().Len() == 0 && m.placeOf(obj.Pos()).Path == m.file.path {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "", false
	}
	return names[int(hashOf(not))%len(names)], true
}

var likeTypes = map[string]string{
	"int": "int64", "int64": "int", "int32": "int64", "int16": "int8", "int8": "int", "uint": "int", "uint64": "uint32", "uint32": "uint64",
	"uint16": "uint8", "uint8": "uint16", "byte": "rune", "rune": "byte", "uintptr": "uint64", "float64": "float32", "float32": "float64",
	"string": "[]byte", "bool": "int", "error": "any", "any": "error",
}

// retype changes a type as a whole, and each predeclared type and array length in it.
func (m *mutator) retype(kind string, expr ast.Expr) {
	switch expr := expr.(type) {
	case *ast.Ellipsis:
		m.add(kind, m.replace(expr, "[]"+m.textOf(expr.Elt)))
	case *ast.StarExpr:
		m.add(kind, m.replace(expr, m.textOf(expr.X)))
		m.add(kind, m.replace(expr, "any"))
	default:
		m.add(kind, m.replace(expr, "*"+m.textOf(expr)))
		m.add(kind, m.replace(expr, "any"))
	}
	m.retypeParts(kind, expr)
}

func (m *mutator) retypeParts(kind string, expr ast.Expr) {
	ast.Inspect(expr, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			if like, ok := likeTypes[node.Name]; ok && m.info.Uses[node] == types.Universe.Lookup(node.Name) {
				m.add(kind, m.replace(node, like))
			}
		case *ast.ArrayType:
			if _, isCounted := node.Len.(*ast.Ellipsis); node.Len != nil && !isCounted {
				m.add("constant: array length", m.replace(node.Len, "1"))
				m.add("constant: array length", m.insert(node.Len.End(), " + 1"))
			}
		case *ast.ChanType:
			m.add(kind, m.between(node.Pos(), node.Value.Pos(), "<-chan "))
		}
		return true
	})
}
