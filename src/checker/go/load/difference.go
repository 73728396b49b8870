package load

import (
	"bytes"
	"go/ast"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// A heading is what others can see of one declared function, type, variable or constant.
type heading struct {
	// receiver is the name of a method's type.
	receiver string
	names    []string
	// text is its outline, with blanks made equal.
	text string
	// mentions is the identifiers in it, apart from what it declares and a method's receiver.
	mentions []string
	isAlias  bool
}

// headingsOf lists the headings of a file from its outline.
func headingsOf(outline []byte, file *ast.File) (headings []heading) {
	textOf := func(from, to token.Pos) string {
		end := min(int(to-file.FileStart), len(outline))
		return string(bytes.Join(bytes.Fields(outline[min(int(from-file.FileStart), end):end]), []byte(" ")))
	}
	for _, declaration := range declarations(file) {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			headings = append(headings, heading{
				receiver: receiverName(declaration),
				names:    []string{declaration.Name.Name},
				text:     textOf(declaration.Pos(), declaration.Type.End()),
				mentions: append(identifiers(declaration.Type.TypeParams), append(identifiers(declaration.Type.Params), identifiers(declaration.Type.Results)...)...),
			})
		case *ast.GenDecl:
			// A constant without a value repeats an earlier one, and iota counts those before it.
			var repeated heading
			for i, spec := range declaration.Specs {
				h := heading{text: declaration.Tok.String() + " " + textOf(spec.Pos(), spec.End()), mentions: identifiers(spec)}
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					h.names, h.isAlias = []string{spec.Name.Name}, spec.Assign.IsValid()
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						h.names = append(h.names, name.Name)
					}
					if declaration.Tok == token.CONST && len(spec.Values) == 0 {
						h.text, h.mentions = h.text+repeated.text, append(h.mentions, repeated.mentions...)
					} else {
						repeated = h
					}
					if slices.Contains(h.mentions, "iota") {
						h.text += " at " + strconv.Itoa(i)
					}
				}
				headings = append(headings, h)
			}
		}
	}
	return headings
}

func byMention(headings []heading) map[string][]heading {
	users := map[string][]heading{}
	for _, h := range headings {
		for _, name := range slices.Compact(slices.Sorted(slices.Values(h.mentions))) {
			users[name] = append(users[name], h)
		}
	}
	return users
}

// identifiers leaves out the names of parameters and fields, which refer to nothing.
func identifiers[Node interface {
	ast.Node
	comparable
}](root Node) (names []string) {
	var absent Node
	if root == absent {
		return nil
	}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Field:
			if _, isMethod := node.Type.(*ast.FuncType); !isMethod {
				ast.Inspect(node.Type, visit)
				return false
			}
		case *ast.Ident:
			names = append(names, node.Name)
		}
		return true
	}
	ast.Inspect(root, visit)
	return names
}

func receiverName(function *ast.FuncDecl) string {
	if function.Recv == nil || len(function.Recv.List) == 0 {
		return ""
	}
	for node := range ast.Preorder(function.Recv.List[0].Type) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}

// nameOf names a declaration alike in every revision, as in `Server.Close`.
func nameOf(declaration ast.Decl) string {
	if function, ok := declaration.(*ast.FuncDecl); ok {
		return strings.TrimPrefix(receiverName(function)+"."+function.Name.Name, ".")
	}
	for node := range ast.Preorder(declaration) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}

// identifierOf gives `Close` for `Server.Close`.
func identifierOf(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// A difference is what sets two versions of a file apart.
type difference struct {
	// edited has the indices of the declarations whose text the other version lacks.
	edited []int
	// added and removed are headings. One that was altered is in both.
	added, removed []heading
	// imports is those that only one version has.
	imports []*ast.ImportSpec
}

// differenceOf compares a file with another version of it. Either is nil if there is no such file.
func differenceOf(now, other *source) (d difference) {
	if now != nil && other != nil && !bytes.Equal(constraintsOf(now.bytes()), constraintsOf(other.bytes())) {
		// With another build line or package, every declaration may have come or gone.
		d, gone := differenceOf(now, nil), differenceOf(nil, other)
		d.removed = gone.removed
		return d
	}
	headingText := func(h heading) string { return h.text }
	d.added = without(now.allHeadings(), other.allHeadings(), headingText)
	d.removed = without(other.allHeadings(), now.allHeadings(), headingText)
	written := func(spec *ast.ImportSpec) string { return spec.Name.String() + spec.Path.Value }
	d.imports = append(without(other.importSpecs(), now.importSpecs(), written), without(now.importSpecs(), other.importSpecs(), written)...)
	texts := map[string]int{}
	for _, text := range other.declarationTexts() {
		texts[text]++
	}
	for i, text := range now.declarationTexts() {
		if texts[text]--; texts[text] < 0 {
			d.edited = append(d.edited, i)
		}
	}
	return d
}

// constraintsOf gives the lines of a file's header that decide where it is compiled.
func constraintsOf(content []byte) (lines []byte) {
	for line := range bytes.Lines(header(content)) {
		if bytes.Contains(line, []byte("//go:build")) || bytes.HasPrefix(bytes.TrimPrefix(line, []byte("\uFEFF")), []byte("package")) {
			lines = append(lines, bytes.TrimSpace(line)...)
		}
	}
	return lines
}

// without takes away one item for each of the others that has its key.
func without[T any](items, others []T, key func(T) string) []T {
	counts := map[string]int{}
	for _, other := range others {
		counts[key(other)]++
	}
	return keep(items, func(item T) bool {
		counts[key(item)]--
		return counts[key(item)] < 0
	})
}

func (src *source) allHeadings() []heading {
	if src == nil {
		return nil
	}
	return src.headings()
}

func (src *source) importSpecs() []*ast.ImportSpec {
	if src == nil {
		return nil
	}
	return src.declarations().file.Imports
}

func (src *source) declarationTexts() (texts []string) {
	if src == nil || src.whole().failure != nil {
		return nil
	}
	file, content := src.whole().file, src.bytes()
	for _, declaration := range declarations(file) {
		texts = append(texts, string(content[declaration.Pos()-file.FileStart:declaration.End()-file.FileStart]))
	}
	return texts
}
