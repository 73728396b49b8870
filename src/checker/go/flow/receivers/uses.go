package receivers

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"typemend/checker/flow/carriers"
	"typemend/checker/flow/describe"
	"typemend/checker/flow/sinks"
	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
	"typemend/checker/wire"
)

// Uses is the code that counts on a method having a value receiver. A "holder" is a type that would lose the method
// to a pointer receiver: its own, and any struct that embeds that by value.
type Uses struct {
	Calls       []Call       `json:"calls"`
	Conversions []Conversion `json:"conversions"`
	Assertions  []Assertion  `json:"assertions"`
	// Demands are where a holder is named as a type that has the method: in a method expression or a type argument.
	Demands []wire.Span `json:"demands"`
	// Skips are the values that a printer or encoder would no longer find the method on.
	Skips []sinks.Skip `json:"skips"`
	// IsHook is set when libraries look for the method on any value that they are given.
	IsHook bool `json:"isHook"`
	// Widens is set when what is in an interface with the method may get into one without it.
	Widens bool `json:"widens"`
}

type Call struct {
	// At is the selector.
	At wire.Span `json:"at"`
	// Operand is absent if the call goes through a pointer or an interface, and so stays as it is.
	Operand *describe.Place `json:"operand"`
}

// UsesOf needs wanted, which gives the type that the place of an expression asks for, or nil.
func (a *Analysis) UsesOf(at wire.Span, wanted func(wire.Span) types.Type) *Uses {
	method := a.declaredAt(at)
	if method == nil {
		return nil
	}
	finder := useFinder{Analysis: a, method: method, key: method.Origin().FullName(), wanted: wanted, holders: map[types.Type]bool{}, visited: map[ast.Decl]bool{}}
	units := a.program.Loaded.Users(method.Pkg().Path(), true)
	var index carriers.Index
	holder := ssautil.DefinedType(method.Signature().Recv().Type()).Obj()
	for _, decl := range index.Declarations(units, []*types.TypeName{holder}, method.Name()) {
		finder.visitAll(decl)
	}
	// Where the interfaces go matters only once the type is put into one.
	if len(finder.uses.Conversions) > 0 {
		for _, decl := range index.Declarations(units, finder.interfacesIn(units)) {
			finder.visitAll(decl)
		}
	}
	finder.matchProbes()
	if finder.uses.IsHook = sinks.IsHook(method); finder.uses.IsHook {
		// An encoder also looks into fields and elements, so what holds a holder counts too.
		for _, fn := range a.program.FunctionsOf(index.Declarations(units, index.Containers(units, holder))) {
			finder.uses.Skips = append(finder.uses.Skips, a.sinks.SkipsIn(fn, finder.key)...)
		}
	}
	return &finder.uses
}

type useFinder struct {
	*Analysis
	method  *types.Func
	key     string
	wanted  func(wire.Span) types.Type
	decl    *load.Decl
	info    *types.Info
	holders map[types.Type]bool
	visited map[ast.Decl]bool
	probes  []probe
	uses    Uses
}

// interfacesIn gives the interfaces with the method that some packages declare or import.
func (f *useFinder) interfacesIn(units []load.Unit) (found []*types.TypeName) {
	scopes := []*types.Scope{types.Universe}
	for _, unit := range units {
		for _, pkg := range append([]*types.Package{unit.Types()}, unit.Imported()...) {
			if !slices.Contains(scopes, pkg.Scope()) {
				scopes = append(scopes, pkg.Scope())
			}
		}
	}
	for _, scope := range scopes {
		for _, name := range scope.Names() {
			if declared, ok := scope.Lookup(name).(*types.TypeName); ok && f.requires(declared.Type()) {
				found = append(found, declared)
			}
		}
	}
	return found
}

func (f *useFinder) visitAll(decl *load.Decl) {
	if f.visited[decl.Node] {
		return
	}
	f.decl, f.info, f.visited[decl.Node] = decl, decl.Info, true
	if root, ok := f.describe.Cursor(decl, decl.Node); ok {
		for node := range root.Preorder() {
			f.visit(node)
		}
	}
}

func (f *useFinder) visit(node inspector.Cursor) {
	expression, ok := node.Node().(ast.Expr)
	if !ok {
		return
	}
	switch expression := expression.(type) {
	case *ast.ParenExpr:
		return
	case *ast.SelectorExpr:
		f.selection(node, expression)
	case *ast.Ident:
		f.instantiation(expression)
	}
	switch recorded := f.info.Types[expression]; {
	case recorded.IsType():
		f.assertion(node, recorded.Type)
	case recorded.IsValue() && f.isHolder(recorded.Type):
		f.conversion(node, recorded.Type)
	case recorded.IsValue() && f.requires(recorded.Type):
		f.uses.Widens = f.uses.Widens || f.widens(node)
	case recorded.IsValue() && f.method.Name() == "Error" && f.isArgumentOf(node, "errors.As"):
		if pointer, ok := recorded.Type.(*types.Pointer); ok && f.isHolder(pointer.Elem()) {
			f.uses.Demands = append(f.uses.Demands, f.program.Span(expression))
		}
	}
}

func (f *useFinder) isHolder(t types.Type) bool {
	known, ok := f.holders[t]
	if !ok {
		known = !types.IsInterface(t) && sinks.LosesMethod(t, f.method, f.key)
		f.holders[t] = known
	}
	return known
}

func (f *useFinder) requires(t types.Type) bool {
	if t == nil || !types.IsInterface(t) {
		return false
	}
	object, _, _ := types.LookupFieldOrMethod(t, false, f.method.Pkg(), f.method.Name())
	return object != nil && object.(*types.Func).Signature().Params().Len() == f.method.Signature().Params().Len()
}

func (f *useFinder) selection(node inspector.Cursor, selector *ast.SelectorExpr) {
	selection := f.info.Selections[selector]
	if selection == nil || selection.Kind() == types.FieldVal || selector.Sel.Name != f.method.Name() || selection.Obj().(*types.Func).Origin().FullName() != f.key {
		return
	}
	call := Call{At: f.program.Span(selector)}
	if f.isHolder(selection.Recv()) {
		if selection.Kind() == types.MethodExpr {
			f.uses.Demands = append(f.uses.Demands, call.At)
			return
		}
		call.Operand = new(f.describe.Place(f.decl, node.Child(selector.X)))
	}
	f.uses.Calls = append(f.uses.Calls, call)
}

func (f *useFinder) instantiation(name *ast.Ident) {
	instance, ok := f.info.Instances[name]
	if !ok {
		return
	}
	generic, ok := f.info.Uses[name].Type().(interface{ TypeParams() *types.TypeParamList })
	for index := 0; ok && index < min(instance.TypeArgs.Len(), generic.TypeParams().Len()); index++ {
		if f.isHolder(instance.TypeArgs.At(index)) && f.requires(generic.TypeParams().At(index).Constraint()) {
			f.uses.Demands = append(f.uses.Demands, f.program.Span(name))
		}
	}
}
