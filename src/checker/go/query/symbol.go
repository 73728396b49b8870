package query

import (
	"go/ast"
	"go/types"
	"slices"

	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("users", users)
	register("excludedFiles", excludedFiles)
	register("mayBeAskedFor", func(p *Program, params symbolParams) bool { return p.MayDeclareInterfaceMethod(params.Name) })
}

// A symbol says what a name stands for. Package, Owner and Name find it again in another revision.
type symbol struct {
	// Kind is as for an object, but whatever a function declares is "local", apart from its parameters and results.
	Kind    string `json:"kind"`
	Name    string `json:"name"`
	Package string `json:"package"`
	// Owner is the package-level declaration that has this field or method.
	Owner       string       `json:"owner"`
	Declaration *wire.Span   `json:"declaration,omitempty"`
	Receiver    wire.TypeRef `json:"receiver,omitzero"`
}

func (p *Program) symbol(o types.Object) *symbol {
	described := p.object(o)
	out := &symbol{Kind: described.Kind, Name: o.Name(), Package: described.Package, Declaration: described.Declaration, Receiver: described.Receiver}
	switch {
	case o.Pkg() == nil:
	case out.Kind == "field" || out.Kind == "method":
		out.Owner = p.ownerOf(o)
	case (out.Kind == "const" || out.Kind == "type") && o.Parent() != nil && o.Parent().Parent() != types.Universe:
		out.Kind = "local"
	}
	return out
}

func (p *Program) ownerOf(member types.Object) string {
	if method, ok := member.(*types.Func); ok {
		receiver := types.Unalias(method.Origin().Signature().Recv().Type())
		if pointer, ok := receiver.(*types.Pointer); ok {
			receiver = types.Unalias(pointer.Elem())
		}
		if named, ok := receiver.(*types.Named); ok && named.Obj().Name() != "_" {
			return named.Obj().Name()
		}
	}
	// After `type B A` both have the member. It is written in the one that stands last before it.
	at, scope := p.Declaration(member), member.Pkg().Scope()
	owner, start := "", -1
	for _, name := range scope.Names() {
		holder := scope.Lookup(name)
		if at == nil || holder.Type() == nil || !p.declaresMember(holder.Type().Underlying(), member.Name(), *at) {
			continue
		}
		if own := p.Declaration(holder); own != nil && own.Path == at.Path && start < own.Start && own.Start < at.Start {
			owner, start = name, own.Start
		}
	}
	return owner
}

// declaresMember also looks into the structs without a name that a type is made of.
func (p *Program) declaresMember(t types.Type, name string, at wire.Span) bool {
	isIt := func(o types.Object) bool {
		return o.Name() == name && p.Declaration(o) != nil && *p.Declaration(o) == at
	}
	switch t := t.(type) {
	case *types.Struct:
		for field := range t.Fields() {
			if isIt(field) || p.declaresMember(field.Type(), name, at) {
				return true
			}
		}
	case *types.Interface:
		for method := range t.ExplicitMethods() {
			if isIt(method) {
				return true
			}
		}
	case interface{ Elem() types.Type }:
		return p.declaresMember(t.Elem(), name, at)
	}
	return false
}

type symbolParams struct {
	// At is the symbol's name where it is declared.
	At   wire.Span
	Name string
}

// A user is a function, or one specification of a `var`, `const` or `type`, that names a symbol.
type user struct {
	At   wire.Span `json:"at"`
	Text string    `json:"text"`
	// Constants has the value of each package-level constant that it names, by package and name.
	Constants map[string]string `json:"constants"`
}

type usersAnswer struct {
	Users []user `json:"users"`
	// Namesakes is the other methods of that name, of interfaces too, in the same packages.
	Namesakes []*symbol `json:"namesakes"`
}

// users searches the symbol's own package, and the packages of the repository that can name it.
func users(p *Program, params symbolParams) (out usersAnswer) {
	for _, u := range p.unitsThatSee(params) {
		for _, d := range u.Mentioning(params.Name) {
			parts := []ast.Node{d.Node}
			if group, ok := d.Node.(*ast.GenDecl); ok {
				parts = mapped(group.Specs, func(spec ast.Spec) ast.Node { return spec })
			}
			for _, part := range parts {
				p.addUser(&out, d, part, params)
			}
		}
	}
	return out
}

func (p *Program) addUser(out *usersAnswer, d *load.Decl, part ast.Node, params symbolParams) {
	constants, isUser := map[string]string{}, false
	isIt := func(o types.Object) bool { return p.Declaration(o) != nil && *p.Declaration(o) == params.At }
	for node := range ast.Preorder(part) {
		name, ok := node.(*ast.Ident)
		if !ok {
			continue
		}
		used := d.Info.Uses[name]
		if constant, ok := used.(*types.Const); ok && constant.Pkg() != nil && constant.Parent() == constant.Pkg().Scope() {
			constants[constant.Pkg().Path()+"."+name.Name] = constant.Val().ExactString()
		}
		if name.Name != params.Name {
			continue
		}
		isUser = isUser || (used != nil && isIt(used))
		if method, ok := d.Info.Defs[name].(*types.Func); ok && method.Signature().Recv() != nil && !isIt(method) {
			out.Namesakes = append(out.Namesakes, p.symbol(method))
		}
	}
	if isUser {
		out.Users = append(out.Users, user{p.SpanOf(part), p.Text(p.SpanOf(part)), constants})
	}
}

// excludedFiles gives the files that may declare or use a symbol on other targets, and that this one does not compile.
func excludedFiles(p *Program, params symbolParams) (files []string) {
	if home, ok := p.ImportedUnitOf(params.At.Path); ok {
		files = home.ExcludedMentioning(params.Name)
	}
	return files
}

func (p *Program) unitsThatSee(params symbolParams) []load.Unit {
	home, ok := p.ImportedUnitOf(params.At.Path)
	if !ok {
		return nil
	}
	units := p.Users(home.Path(), ast.IsExported(params.Name))
	if !slices.Contains(units, home) {
		units = append(units, home)
	}
	return units
}
