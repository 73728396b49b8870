package query

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"strings"

	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("packageFiles", func(p *Program, params struct{ Package string }) []string { return p.Files(params.Package) })
	register("declarations", declarationsOf)
	register("siblingsDeclaring", siblingsDeclaring)
	register("packagesNamed", func(p *Program, params struct{ Name string }) []string { return p.PackagesNamed(params.Name) })
}

// A listing is what one file declares, from its syntax alone, so that it also serves code that does not compile.
type listing struct {
	PackageName  string       `json:"packageName"`
	IsGenerated  bool         `json:"isGenerated"`
	Imports      []importSpec `json:"imports"`
	Declarations []listed     `json:"declarations"`

	path   string
	source []byte
	fset   *token.FileSet
}

// A listed declaration has its parts as they are written.
type listed struct {
	Kind string `json:"kind"`
	Name string `json:"name"`
	// Owner is the type that has a method or field.
	Owner string    `json:"owner"`
	At    wire.Span `json:"at"`
	Doc   string    `json:"doc"`
	// Header is the declaration without a function's body.
	Header string `json:"header"`
	// Type is that of a field, variable or constant, or what follows the name of a type.
	Type string `json:"type"`
	// Value is a function's body or an initialiser. A constant's has its `iota` written out.
	Value     string     `json:"value"`
	Tag       string     `json:"tag"`
	Alias     bool       `json:"alias"`
	Embedded  bool       `json:"embedded"`
	Receiver  *parameter `json:"receiver"`
	Signature *signature `json:"signature"`
}

type signature struct {
	Params  []parameter `json:"params"`
	Results []parameter `json:"results"`
}

type parameter struct {
	Name string `json:"name"`
	Type string `json:"type"`
}

func declarationsOf(p *Program, params struct{ File string }) *listing {
	l := &listing{path: params.File, source: p.Source(params.File), fset: token.NewFileSet()}
	file, _ := parser.ParseFile(l.fset, l.path, l.source, parser.ParseComments|parser.SkipObjectResolution)
	l.PackageName, l.IsGenerated = file.Name.Name, ast.IsGenerated(file)
	for _, spec := range file.Imports {
		imported := importSpec{Path: load.ImportPath(spec)}
		if spec.Name != nil {
			imported.Name = spec.Name.Name
		} else if imported.Name = p.PackageName(imported.Path); imported.Name == "" {
			imported.Name = load.AssumedName(imported.Path)
		}
		l.Imports = append(l.Imports, imported)
	}
	for _, declaration := range file.Decls {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			l.addFunction(declaration)
		case *ast.GenDecl:
			l.addGroup(declaration)
		}
	}
	return l
}

func (l *listing) addFunction(function *ast.FuncDecl) {
	d := listed{Kind: "func", Doc: docOf(function.Doc), Header: l.between(function.Pos(), function.Type.End())}
	d.Signature = l.signatureOf(function.Type)
	if function.Body != nil {
		d.Value = l.text(function.Body)
	}
	if receivers := l.parameters(function.Recv); len(receivers) > 0 {
		d.Kind, d.Receiver = "method", &receivers[0]
		if owner := baseName(function.Recv.List[0].Type); owner != nil {
			d.Owner = owner.Name
		}
	}
	l.add(function.Name, d)
}

func (l *listing) addGroup(group *ast.GenDecl) {
	var repeated *ast.ValueSpec
	for index, spec := range group.Specs {
		d := listed{Kind: group.Tok.String(), Header: group.Tok.String() + " " + l.text(spec)}
		if len(group.Specs) == 1 {
			d.Doc = docOf(group.Doc)
		}
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			d.Doc += docOf(spec.Doc, spec.Comment)
			d.Type, d.Alias, d.Signature = l.text(spec.Type), spec.Assign.IsValid(), l.signatureOf(spec.Type)
			l.add(spec.Name, d)
			l.addMembers(spec.Name.Name, spec.Type)
		case *ast.ValueSpec:
			if repeated == nil || group.Tok == token.VAR || len(spec.Values) > 0 {
				repeated = spec
			}
			d.Doc += docOf(spec.Doc, spec.Comment)
			d.Type, d.Signature = l.text(repeated.Type), l.signatureOf(repeated.Type)
			for i, name := range spec.Names {
				if d.Value = ""; i < len(repeated.Values) {
					d.Value = iotaName.ReplaceAllString(l.text(repeated.Values[i]), fmt.Sprintf("(iota+%d)", index))
				}
				l.add(name, d)
			}
		}
	}
}

var iotaName = regexp.MustCompile(`\biota\b`)

func (l *listing) addMembers(owner string, definition ast.Expr) {
	kind, members := "field", &ast.FieldList{}
	switch definition := definition.(type) {
	case *ast.StructType:
		members = definition.Fields
	case *ast.InterfaceType:
		kind, members = "method", definition.Methods
	}
	for _, member := range members.List {
		d := listed{Kind: kind, Owner: owner, Doc: docOf(member.Doc, member.Comment), Header: l.text(member)}
		d.Signature = l.signatureOf(member.Type)
		if kind == "field" {
			d.Type = l.text(member.Type)
		}
		if member.Tag != nil {
			d.Tag = member.Tag.Value
		}
		for _, name := range member.Names {
			l.add(name, d)
			if _, isNested := member.Type.(*ast.StructType); isNested {
				l.addMembers(owner+"."+name.Name, member.Type)
			}
		}
		if name := baseName(member.Type); name != nil && len(member.Names) == 0 {
			d.Kind, d.Type, d.Embedded = "field", l.text(member.Type), true
			l.add(name, d)
		}
	}
}

func (l *listing) add(name *ast.Ident, d listed) {
	if name.Name == "_" || (name.Name == "init" && d.Kind == "func") {
		return
	}
	d.Name, d.At = name.Name, wire.Span{Path: l.path, Start: l.offset(name.Pos()), End: l.offset(name.End())}
	l.Declarations = append(l.Declarations, d)
}

func (l *listing) signatureOf(t ast.Expr) *signature {
	if function, ok := t.(*ast.FuncType); ok {
		return &signature{l.parameters(function.Params), l.parameters(function.Results)}
	}
	return nil
}

func (l *listing) parameters(list *ast.FieldList) (all []parameter) {
	if list == nil {
		return nil
	}
	for _, field := range list.List {
		if len(field.Names) == 0 {
			all = append(all, parameter{Type: l.text(field.Type)})
		}
		for _, name := range field.Names {
			all = append(all, parameter{name.Name, l.text(field.Type)})
		}
	}
	return all
}

func (l *listing) text(node ast.Node) string {
	if node == nil {
		return ""
	}
	return l.between(node.Pos(), node.End())
}

func (l *listing) between(start, end token.Pos) string {
	return string(l.source[l.offset(start):max(l.offset(start), l.offset(end))])
}

// offset stays inside the file, which a node that lacks its end does not.
func (l *listing) offset(pos token.Pos) int { return min(max(int(pos)-1, 0), len(l.source)) }

// baseName gives the T of T, *T, pkg.T and T[K].
func baseName(t ast.Expr) *ast.Ident {
	switch t := ast.Unparen(t).(type) {
	case *ast.Ident:
		return t
	case *ast.SelectorExpr:
		return t.Sel
	case *ast.StarExpr:
		return baseName(t.X)
	case *ast.IndexExpr:
		return baseName(t.X)
	case *ast.IndexListExpr:
		return baseName(t.X)
	}
	return nil
}

func docOf(groups ...*ast.CommentGroup) (doc string) {
	for _, group := range groups {
		doc += group.Text()
	}
	return doc
}

// siblingsDeclaring gives the other packages of a dependency's module that seem to declare a name.
func siblingsDeclaring(p *Program, params struct{ Package, Name string }) []string {
	declares := regexp.MustCompile(`(?m)^(func |type |var |const |\t)` + regexp.QuoteMeta(params.Name) + `\b[^.:,]`)
	return p.Siblings(params.Package, func(content []byte) bool {
		return strings.Contains(string(content), params.Name) && declares.Match(content)
	})
}
