package load

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"math"
	"slices"

	"typemend/checker/wire"
)

// initialisationCycles finds the variables whose value refers to itself through these declarations.
// go/types cannot, since it sees one at a time. The search starts at the variables that they declare or use.
func (p *Program) initialisationCycles(decls []*Decl, known []*Error) (found []*Error) {
	if slices.ContainsFunc(known, func(err *Error) bool { return err.Code == "InvalidInitCycle" }) {
		return nil
	}
	references := map[types.Object]map[types.Object]bool{}
	var variables []types.Object
	var follow func(object types.Object)
	follow = func(object types.Object) {
		if references[object] != nil {
			return
		}
		references[object] = map[types.Object]bool{}
		if _, isVariable := object.(*types.Var); isVariable {
			variables = append(variables, object)
		}
		d := p.DeclOf(object)
		if d == nil || d.Types != object.Pkg() {
			return
		}
		for node := range ast.Preorder(definitionOf(d.Node, object.Name())) {
			if name, ok := node.(*ast.Ident); ok && isInitialised(d.Info.Uses[name], d.Types) {
				references[object][originOf(d.Info.Uses[name])] = true
				follow(originOf(d.Info.Uses[name]))
			}
		}
	}
	for _, d := range decls {
		for _, objects := range []map[*ast.Ident]types.Object{d.Info.Defs, d.Info.Uses} {
			for _, object := range objects {
				if _, isVariable := object.(*types.Var); isVariable && isInitialised(object, d.Types) {
					follow(object)
				}
			}
		}
	}
	slices.SortFunc(variables, func(a, b types.Object) int { return cmp.Compare(a.Name(), b.Name()) })
	onCycle := cyclic(references)
	for _, variable := range variables {
		if cycle := onCycle[variable]; cycle != nil && !*cycle {
			*cycle = true
			err := &Error{Code: "InvalidInitCycle", At: *p.Declaration(variable), Message: "initialization cycle for " + variable.Name()}
			for other, its := range onCycle {
				if its == cycle && other != variable {
					err.Related = append(err.Related, wire.Note{At: *p.Declaration(other), Message: other.Name() + " is a part of the cycle"})
				}
			}
			slices.SortFunc(err.Related, func(a, b wire.Note) int { return cmp.Compare(a.Message, b.Message) })
			found = append(found, err)
		}
	}
	return found
}

// definitionOf gives a function's body, or the value of the variable with this name. It is empty if there is none.
func definitionOf(declaration ast.Decl, name string) ast.Node {
	if function, ok := declaration.(*ast.FuncDecl); ok && function.Body != nil {
		return function.Body
	}
	if general, ok := declaration.(*ast.GenDecl); ok && general.Tok == token.VAR {
		for _, spec := range general.Specs {
			spec := spec.(*ast.ValueSpec)
			if i := slices.IndexFunc(spec.Names, func(own *ast.Ident) bool { return own.Name == name }); i >= 0 && len(spec.Values) > 0 {
				return spec.Values[min(i, len(spec.Values)-1)]
			}
		}
	}
	return new(ast.BlockStmt)
}

func isInitialised(object types.Object, pkg *types.Package) bool {
	_, isFunction := object.(*types.Func)
	return object != nil && object.Pkg() == pkg && (isFunction || object.Parent() == pkg.Scope())
}

func originOf(object types.Object) types.Object {
	if function, ok := object.(*types.Func); ok {
		return function.Origin()
	}
	return object
}

// cyclic gives each node on a cycle a flag that it shares with its strongly connected component, by Tarjan's method.
func cyclic[Node comparable](edges map[Node]map[Node]bool) map[Node]*bool {
	components, low := map[Node]*bool{}, map[Node]int{}
	var stack []Node
	var visit func(Node) int
	visit = func(n Node) int {
		if seen, ok := low[n]; ok {
			return seen
		}
		depth := len(stack)
		low[n], stack = depth, append(stack, n)
		lowest := depth
		for next := range edges[n] {
			lowest = min(lowest, visit(next))
		}
		if low[n] = lowest; lowest == depth {
			flag := new(bool)
			for _, member := range stack[depth:] {
				if low[member] = math.MaxInt; len(stack) > depth+1 || edges[n][n] {
					components[member] = flag
				}
			}
			stack = stack[:depth]
		}
		return lowest
	}
	for n := range maps.Keys(edges) {
		visit(n)
	}
	return components
}
