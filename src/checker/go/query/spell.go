package query

import (
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("spell", spell)
	register("spellMember", spellMember)
}

type spelling struct {
	Text    string       `json:"text"`
	Imports []importSpec `json:"imports"`
	Hidden  []string     `json:"hidden"`
}

type importSpec struct {
	Path string `json:"path"`
	Name string `json:"name"`
}

// A speller writes names as they must be written at one place.
type speller struct {
	spelling
	program    *Program
	place      load.Place
	impossible bool
}

func spell(p *Program, params struct {
	At   wire.Span
	Type wire.TypeRef
}) *spelling {
	return spellAt(p, params.At, func(s *speller) string {
		t := types.Default(params.Type.Type)
		// An alias that this file cannot name may stand for a type that it can.
		if alias, ok := t.(*types.Alias); ok && !s.canName(alias.Obj()) {
			t = types.Unalias(t)
		}
		s.inspect(t)
		text := types.TypeString(t, func(pkg *types.Package) string { return s.qualifier(pkg.Path(), pkg.Name()) })
		return wire.InCgoSpelling(formatted(text))
	})
}

// formatted lays out the fields and methods in a type's text as gofmt does.
func formatted(text string) string {
	fset := token.NewFileSet()
	written, err := parser.ParseExprFrom(fset, "", text, parser.SkipObjectResolution)
	if err != nil {
		return text
	}
	for node := range ast.Preorder(written) {
		if field, ok := node.(*ast.Field); ok && field.Tag != nil {
			if tag, _ := strconv.Unquote(field.Tag.Value); strconv.CanBackquote(tag) {
				field.Tag.Value = "`" + tag + "`"
			}
		}
	}
	var out strings.Builder
	if format.Node(&out, fset, written) != nil {
		return text
	}
	return out.String()
}

func spellMember(p *Program, params struct {
	At            wire.Span
	Package, Name string
}) *spelling {
	return spellAt(p, params.At, func(s *speller) string {
		name := p.PackageName(params.Package)
		s.impossible = name == ""
		if qualifier := s.qualifier(params.Package, name); qualifier != "" {
			return qualifier + "." + params.Name
		}
		s.expectName(params.Package, params.Name)
		return params.Name
	})
}

func spellAt(p *Program, at wire.Span, write func(*speller) string) *spelling {
	place, ok := p.Locate(at)
	if !ok {
		return nil
	}
	s := &speller{program: p, place: place}
	s.Text = write(s)
	if s.impossible {
		return nil
	}
	return &s.spelling
}

// qualifier gives the name of a package in this file, which is empty for its own and for a dot import.
func (s *speller) qualifier(path, name string) string {
	if path == s.place.Types.Path() {
		return ""
	}
	for _, spec := range s.place.Syntax.Imports {
		local := s.place.Info.PkgNameOf(spec)
		if local == nil || local.Imported().Path() != path || local.Name() == "_" {
			continue
		}
		if local.Name() == "." {
			return ""
		}
		if s.place.Visible(local.Name()) != local {
			s.hide(local.Name())
		}
		return local.Name()
	}
	s.impossible = s.impossible || !s.canImport(path, name)
	if s.place.Visible(name) != nil {
		s.hide(name)
	}
	if spec := (importSpec{path, name}); !slices.Contains(s.Imports, spec) {
		s.Imports = append(s.Imports, spec)
	}
	return name
}

func (s *speller) canImport(path, name string) bool {
	from := s.place.Types.Path()
	if cut := strings.LastIndex("/"+path+"/", "/internal/"); cut >= 0 {
		if parent := ("/" + path)[:cut]; parent == "" || !strings.HasPrefix("/"+strings.TrimSuffix(from, "_test")+"/", parent+"/") {
			return false
		}
	}
	return name != "main" && !strings.HasPrefix(path, "vendor/") && !s.program.WouldCycle(from, path)
}

func (s *speller) canName(object types.Object) bool {
	return object.Pkg() == nil || object.Exported() || object.Pkg().Path() == s.place.Types.Path()
}

func (s *speller) hide(name string) {
	if !slices.Contains(s.Hidden, name) {
		s.Hidden = append(s.Hidden, name)
	}
}

// expectName notes a bare name that does not mean the member of that package here.
func (s *speller) expectName(path, name string) {
	found := s.place.Visible(name)
	if found == nil || found.Pkg() == nil || found.Pkg().Path() != path || found.Parent() != found.Pkg().Scope() {
		s.hide(name)
	}
}

// inspect looks at each name that the type is written with.
func (s *speller) inspect(t types.Type) {
	switch t := t.(type) {
	case *types.Basic:
		s.impossible = s.impossible || t.Kind() == types.Invalid || t.Kind() == types.UntypedNil
		if t.Kind() != types.UnsafePointer && s.place.Visible(t.Name()) != types.Universe.Lookup(t.Name()) {
			s.hide(t.Name())
		}
	case interface{ Obj() *types.TypeName }:
		s.inspectName(t.Obj())
		if generic, ok := t.(interface{ TypeArgs() *types.TypeList }); ok {
			for argument := range generic.TypeArgs().Types() {
				s.inspect(argument)
			}
		}
	case *types.Map:
		s.inspect(t.Key())
		s.inspect(t.Elem())
	case interface{ Elem() types.Type }:
		s.inspect(t.Elem())
	case *types.Tuple:
		for member := range t.Variables() {
			s.inspect(member.Type())
		}
	case *types.Signature:
		s.inspect(t.Params())
		s.inspect(t.Results())
	case *types.Struct:
		for field := range t.Fields() {
			s.impossible = s.impossible || !s.canName(field)
			s.inspect(field.Type())
		}
	case *types.Interface:
		for method := range t.ExplicitMethods() {
			s.impossible = s.impossible || !s.canName(method)
			s.inspect(method.Type())
		}
		for embedded := range t.EmbeddedTypes() {
			s.inspect(embedded)
		}
	}
}

func (s *speller) inspectName(name *types.TypeName) {
	switch {
	case !s.canName(name):
		s.impossible = true
	case name.Pkg() == nil || name.Parent() != name.Pkg().Scope():
		if s.place.Visible(name.Name()) != name {
			s.hide(name.Name())
		}
	case s.qualifier(name.Pkg().Path(), name.Pkg().Name()) == "":
		s.expectName(name.Pkg().Path(), name.Name())
	}
}
