package receivers

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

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
	Skips []Skip `json:"skips"`
}

type Call struct {
	// At is the selector.
	At wire.Span `json:"at"`
	// Operand is absent if the call goes through a pointer or an interface, and so stays as it is.
	Operand *Place `json:"operand"`
}

// A Conversion puts a holder in an interface.
type Conversion struct {
	Value Place `json:"value"`
	// Required is set when the interface has the method.
	Required bool `json:"required"`
	// Compared is set when the interface is compared or hashed, which a pointer would be by its address.
	Compared bool `json:"compared"`
	// Probe is an assertion to an interface with the method, which the value passes now and may meet.
	Probe *wire.Span `json:"probe"`
	// MayBePrinted is set when it goes out of sight, and the method is one that libraries look for on any value.
	MayBePrinted bool `json:"mayBePrinted"`

	// unseen is the holder, unless the interface has the method or the value goes straight to a printer or encoder.
	unseen types.Type
}

// An Assertion asks an interface for a holder.
type Assertion struct {
	At wire.Span `json:"at"`
	// Required is set when that interface has the method.
	Required bool `json:"required"`
}

// UsesOf needs wanted, which gives the type that the place of an expression asks for, or nil.
func (a *Analysis) UsesOf(at wire.Span, wanted func(wire.Span) types.Type) *Uses {
	method := a.declaredAt(at)
	if method == nil {
		return nil
	}
	finder := useFinder{Analysis: a, method: method, key: methodKey(method), wanted: wanted, holders: map[types.Type]bool{}}
	for _, unit := range a.program.Loaded.Users(method.Pkg().Path(), true) {
		checked := unit.Check()
		finder.info = checked.Info
		for _, file := range checked.Files {
			for node := range a.treeOf(file).Preorder() {
				finder.visit(node)
			}
		}
	}
	finder.matchProbes()
	if hasHookSignature(method) {
		for fn := range functionsOf(a.program.Users(method)) {
			finder.uses.Skips = append(finder.uses.Skips, a.skipsIn(fn, finder.key)...)
		}
	}
	return &finder.uses
}

type useFinder struct {
	*Analysis
	method  *types.Func
	key     string
	wanted  func(wire.Span) types.Type
	info    *types.Info
	holders map[types.Type]bool
	probes  []probe
	uses    Uses
}

type probe struct {
	at       wire.Span
	asserted types.Type
}

func (f *useFinder) matchProbes() {
	for index, conversion := range f.uses.Conversions {
		if conversion.unseen == nil {
			continue
		}
		f.uses.Conversions[index].MayBePrinted = hasHookSignature(f.method)
		if found := slices.IndexFunc(f.probes, func(p probe) bool { return passes(conversion.unseen, p.asserted) }); found >= 0 {
			f.uses.Conversions[index].Probe = &f.probes[found].at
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
		f.conversion(node)
	case recorded.IsValue() && f.method.Name() == "Error" && f.isArgumentOf(node, "errors", "As"):
		if pointer, ok := recorded.Type.(*types.Pointer); ok && f.isHolder(pointer.Elem()) {
			f.uses.Demands = append(f.uses.Demands, f.program.Span(expression))
		}
	}
}

func (f *useFinder) isHolder(t types.Type) bool {
	known, ok := f.holders[t]
	if !ok {
		known = !types.IsInterface(t) && losesMethod(t, f.method, f.key)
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
	if selection == nil || selection.Kind() == types.FieldVal || selector.Sel.Name != f.method.Name() || methodKey(selection.Obj().(*types.Func)) != f.key {
		return
	}
	call := Call{At: f.program.Span(selector)}
	if f.isHolder(selection.Recv()) {
		if selection.Kind() == types.MethodExpr {
			f.uses.Demands = append(f.uses.Demands, call.At)
			return
		}
		call.Operand = new(f.placeOf(f.info, node.Child(selector.X)))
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

func (f *useFinder) assertion(node inspector.Cursor, asserted types.Type) {
	operand := assertedOperand(node)
	if operand == nil {
		return
	}
	at, required := f.program.Span(node.Node()), f.requires(f.info.TypeOf(operand))
	if f.isHolder(asserted) {
		f.uses.Assertions = append(f.uses.Assertions, Assertion{At: at, Required: required})
	} else if f.requires(asserted) && !required {
		f.probes = append(f.probes, probe{at, asserted})
	}
}

// assertedOperand is the x of x.(T), or of the switch that has `case T`, given the T.
func assertedOperand(asserted inspector.Cursor) ast.Expr {
	switch kind, _ := asserted.ParentEdge(); kind {
	case edge.TypeAssertExpr_Type:
		return asserted.Parent().Node().(*ast.TypeAssertExpr).X
	case edge.CaseClause_List:
		if statement, ok := asserted.Parent().Parent().Parent().Node().(*ast.TypeSwitchStmt); ok {
			for node := range ast.Preorder(statement.Assign) {
				if assertion, ok := node.(*ast.TypeAssertExpr); ok && assertion.Type == nil {
					return assertion.X
				}
			}
		}
	}
	return nil
}

func (f *useFinder) conversion(node inspector.Cursor) {
	kind, _ := node.ParentEdge()
	if kind == edge.SelectorExpr_X {
		return
	}
	target := f.wanted(f.program.Span(node.Node()))
	if comparison, ok := node.Parent().Node().(*ast.BinaryExpr); ok && (comparison.Op == token.EQL || comparison.Op == token.NEQ) {
		target = f.info.TypeOf(choose(kind == edge.BinaryExpr_X, comparison.Y, comparison.X))
	}
	if target == nil || isTypeParameter(target) || !types.IsInterface(target) {
		return
	}
	comparing := []edge.Kind{edge.BinaryExpr_X, edge.BinaryExpr_Y, edge.CaseClause_List, edge.IndexExpr_Index, edge.KeyValueExpr_Key}
	conversion := Conversion{
		Value:    f.placeOf(f.info, node),
		Required: f.requires(target),
		Compared: slices.Contains(comparing, kind) || f.isArgumentOf(node, "errors", "Is") || f.isArgumentOf(node, "reflect", "DeepEqual"),
	}
	switch sink := f.sinkTaking(node); {
	case sink != nil && sink.decoder != nil && sink.decoder.method == f.method.Name():
		conversion.Required = true
	case sink == nil && !conversion.Required:
		conversion.unseen = f.info.TypeOf(node.Node().(ast.Expr))
	}
	f.uses.Conversions = append(f.uses.Conversions, conversion)
}

func (f *useFinder) sinkTaking(argument inspector.Cursor) *sink {
	if callee := f.calleeTaking(argument); callee != nil {
		return cmp.Or(librarySink(callee), conventionalSink(callee, false))
	}
	return nil
}

func (f *useFinder) isArgumentOf(argument inspector.Cursor, owner, name string) bool {
	callee := f.calleeTaking(argument)
	return callee != nil && callee.Name() == name && ownerOf(callee) == owner
}

func (f *useFinder) calleeTaking(argument inspector.Cursor) *types.Func {
	if kind, _ := argument.ParentEdge(); kind != edge.CallExpr_Args {
		return nil
	}
	callee, _ := typeutil.Callee(f.info, argument.Parent().Node().(*ast.CallExpr)).(*types.Func)
	return callee
}
