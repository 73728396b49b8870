package load

import (
	"go/ast"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// A heading is what other code can see of one declared function, method, type, variable or constant.
type heading struct {
	// names is the package-level names that the heading is a part of. For a method, that is its receiver's type.
	names []string
	// method is empty for any other declaration.
	method string
	// text is the heading as it is written, with runs of blanks between tokens made equal.
	text     string
	mentions []reference
	// spec is nil for a function or a method, which may have typeParams instead.
	spec       ast.Spec
	typeParams *ast.FieldList
	// source is the file that has the heading, and extent the bytes there of the declaration with its body.
	source *source
	extent [2]int
}

// A reference is a name as one file writes it. With a qualifier, it is `qualifier.name`.
type reference struct{ qualifier, name string }

func (h heading) isAlias() bool {
	spec, ok := h.spec.(*ast.TypeSpec)
	return ok && spec.Assign.IsValid()
}

// embodied gives the mentions whose definitions are a part of what the heading declares. It leaves out those in a
// signature or behind a pointer, slice, map or channel, where only a defined type's identity counts.
func (h heading) embodied() (found []reference) {
	spec, isType := h.spec.(*ast.TypeSpec)
	if h.typeParams != nil {
		return referencesIn(h.typeParams)
	} else if h.spec == nil {
		return nil
	} else if !isType || h.isAlias() {
		return h.mentions
	}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.StarExpr, *ast.MapType, *ast.ChanType, *ast.FuncType:
		case *ast.ArrayType:
			return node.Len != nil
		case *ast.Field:
			if len(node.Names) > 0 {
				ast.Inspect(node.Type, visit)
			} else {
				found = append(found, referencesIn(node)...)
			}
		case *ast.Ident, *ast.SelectorExpr, *ast.CallExpr:
			found = append(found, referencesIn(node)...)
		default:
			return true
		}
		return false
	}
	ast.Inspect(spec, visit)
	return found
}

// headingsOf reads only the file's outline.
func headingsOf(src *source) (headings []heading) {
	outline, file := src.outline(), src.declarations().file
	offsetOf := func(pos token.Pos) int { return outline.fileOffset(int(pos - file.FileStart)) }
	headingOf := func(node ast.Node, end token.Pos) heading {
		return heading{
			text:   src.outlineText(node.Pos(), end),
			source: src,
			extent: [2]int{offsetOf(node.Pos()), offsetOf(node.End())},
		}
	}
	for _, declaration := range declarations(file) {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			h := headingOf(declaration, declaration.Type.End())
			h.names, h.mentions = []string{declaration.Name.Name}, referencesIn(declaration.Type)
			h.typeParams = declaration.Type.TypeParams
			if declaration.Recv != nil {
				h.names, h.method = []string{receiverName(declaration)}, declaration.Name.Name
			}
			headings = append(headings, h)
		case *ast.GenDecl:
			// A constant without a value repeats an earlier one, and iota counts the constants before it.
			var repeated heading
			for i, spec := range declaration.Specs {
				h := headingOf(spec, spec.End())
				h.spec, h.text, h.mentions = spec, declaration.Tok.String()+" "+h.text, referencesIn(spec)
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					h.names = []string{spec.Name.Name}
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						h.names = append(h.names, name.Name)
					}
					if declaration.Tok == token.CONST && len(spec.Values) == 0 {
						h.text, h.mentions = h.text+repeated.text, append(h.mentions, repeated.mentions...)
					} else {
						repeated = h
					}
					if slices.Contains(h.mentions, reference{name: "iota"}) {
						h.text += " at " + strconv.Itoa(i)
					}
				}
				headings = append(headings, h)
			}
		}
	}
	return headings
}

// outlineText makes runs of blanks equal. It keeps those inside literals, and keeps a line's end apart from the others.
func (src *source) outlineText(from, to token.Pos) string {
	text, start := src.outline().text, src.declarations().file.FileStart
	text = text[:min(int(to-start), len(text))]
	text = text[min(int(from-start), len(text)):]
	var out []byte
	gap := ""
	for i, next := 0, 0; i < len(text); i = next {
		switch next = skipToken(text, i); {
		case text[i] == '\n':
			gap = "\n"
		case text[i] > ' ':
			out, gap = append(append(out, gap...), text[i:next]...), ""
		case gap == "":
			gap = " "
		}
	}
	return string(out)
}

// referencesIn leaves out the names of parameters, fields and methods, which refer to nothing.
func referencesIn(root ast.Node) (found []reference) {
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Field:
			ast.Inspect(node.Type, visit)
			return false
		case *ast.SelectorExpr:
			if qualifier, ok := node.X.(*ast.Ident); ok {
				found = append(found, reference{qualifier.Name, node.Sel.Name})
			}
			ast.Inspect(node.X, visit)
			return false
		case *ast.Ident:
			found = append(found, reference{name: node.Name})
		}
		return true
	}
	ast.Inspect(root, visit)
	return found
}

func byMention(headings []heading, mentionsOf func(heading) []reference) map[reference][]*heading {
	users := map[reference][]*heading{}
	for i := range headings {
		for _, mention := range mentionsOf(headings[i]) {
			if known := users[mention]; len(known) == 0 || known[len(known)-1] != &headings[i] {
				users[mention] = append(known, &headings[i])
			}
		}
	}
	return users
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
