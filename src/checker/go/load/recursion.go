package load

import (
	"go/ast"
	"go/token"
	"maps"
	"math"
	"slices"
	"strings"
)

// recursionErrors finds the two kinds of error that need the bodies of several declarations at once: a variable
// whose value refers to itself, and generic code that instantiates itself without end. go/types decides, given the
// bodies that can have a part in such a cycle through these declarations.
func (p *Program) recursionErrors(u Unit, decls []*Decl, known []*Error) []*Error {
	isRecursion := func(err *Error) bool { return err.Code == "InvalidInitCycle" || err.Code == "InvalidInstanceCycle" }
	if len(decls) == 0 || slices.ContainsFunc(known, isRecursion) {
		return nil
	}
	suspects := u.initialisationSuspects(decls)
	if len(suspects) == 0 && !slices.ContainsFunc(decls, func(d *Decl) bool { return isGenericFunction(d.Node) }) {
		return nil
	}
	return keep(p.checkTogether(u.node, func(function *ast.FuncDecl) bool {
		return isGenericFunction(function) || suspects[initialiserName(function.Name.Name, function.Recv != nil)]
	}), isRecursion)
}

func isGenericFunction(declaration ast.Decl) bool {
	function, ok := declaration.(*ast.FuncDecl)
	if ok && function.Recv != nil {
		for node := range ast.Preorder(function.Recv) {
			switch node.(type) {
			case *ast.IndexExpr, *ast.IndexListExpr:
				return true
			}
		}
	}
	return ok && function.Type.TypeParams != nil
}

// initialiserName stands for a function or a variable, or for all methods of one name.
func initialiserName(name string, isMethod bool) string {
	if isMethod {
		return "." + name
	}
	return name
}

// initialisationSuspects gives the names on the cycles, by words alone, that pass through a variable's value and
// one of these declarations.
func (u Unit) initialisationSuspects(decls []*Decl) map[string]bool {
	declared, isVariable := map[string][]*heading{}, map[string]bool{}
	for _, headings := range Parallel(u.node.files, func(file string) []heading { return u.program.source(file).headings() }) {
		for i, h := range headings {
			if spec, ok := h.spec.(*ast.ValueSpec); ok && len(spec.Values) > 0 && strings.HasPrefix(h.text, token.VAR.String()) {
				for _, name := range h.names {
					declared[name], isVariable[name] = append(declared[name], &headings[i]), true
				}
			} else if h.method != "" {
				declared[initialiserName(h.method, true)] = append(declared[initialiserName(h.method, true)], &headings[i])
			} else if h.spec == nil {
				declared[h.names[0]] = append(declared[h.names[0]], &headings[i])
			}
		}
	}
	uses := map[string]map[string]bool{}
	for waiting := slices.Collect(maps.Keys(isVariable)); len(waiting) > 0; waiting = waiting[1:] {
		if user := waiting[0]; uses[user] == nil && user != "_" {
			uses[user] = map[string]bool{}
			for _, h := range declared[user] {
				for _, name := range h.source.namesUsedBy(h) {
					if declared[name] != nil && !uses[user][name] {
						uses[user][name], waiting = true, append(waiting, name)
					}
				}
			}
		}
	}
	var own []string
	for _, d := range decls {
		own = append(own, initialiserNames(d.Node)...)
	}
	suspects := map[string]bool{}
	for _, cycle := range cyclicComponents(uses) {
		if slices.ContainsFunc(cycle, func(name string) bool { return isVariable[name] }) && sharesItem(cycle, own) {
			for _, name := range cycle {
				suspects[name] = true
			}
		}
	}
	return suspects
}

func sharesItem(some, others []string) bool {
	sorted := slices.Sorted(slices.Values(some))
	return slices.ContainsFunc(others, func(item string) bool {
		_, has := slices.BinarySearch(sorted, item)
		return has
	})
}

func initialiserNames(declaration ast.Decl) (names []string) {
	switch declaration := declaration.(type) {
	case *ast.FuncDecl:
		names = append(names, initialiserName(declaration.Name.Name, declaration.Recv != nil))
	case *ast.GenDecl:
		for _, spec := range declaration.Specs {
			if values, ok := spec.(*ast.ValueSpec); ok {
				for _, name := range values.Names {
					names = append(names, name.Name)
				}
			}
		}
	}
	return names
}

// namesUsedBy gives the words of a declaration as initialiserName spells them, apart from those that it declares.
func (src *source) namesUsedBy(h *heading) []string {
	return src.usedNames.Get(h, func() []string {
		names, content := map[string]bool{}, src.bytes()
		text, declaring := content[min(h.extent[0], len(content)):min(h.extent[1], len(content))], slices.Clone(h.names)
		eachName(text, func(_, name string, isSelected bool, _ int) {
			if at := slices.Index(declaring, name); at >= 0 {
				declaring = slices.Delete(declaring, at, at+1)
			} else {
				names[initialiserName(name, isSelected)] = true
			}
		})
		return slices.Collect(maps.Keys(names))
	})
}

// cyclicComponents gives the strongly connected components that have a cycle, by Tarjan's method.
func cyclicComponents[Node comparable](edges map[Node]map[Node]bool) (components [][]Node) {
	low := map[Node]int{}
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
			if len(stack) > depth+1 || edges[n][n] {
				components = append(components, slices.Clone(stack[depth:]))
			}
			for _, member := range stack[depth:] {
				low[member] = math.MaxInt
			}
			stack = stack[:depth]
		}
		return lowest
	}
	for n := range edges {
		visit(n)
	}
	return components
}
