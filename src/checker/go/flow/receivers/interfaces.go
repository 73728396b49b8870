package receivers

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"typemend/checker/flow/describe"
	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
	"typemend/checker/wire"
)

// A Conversion puts a holder in an interface.
type Conversion struct {
	Value describe.Place `json:"value"`
	// Required is set when the interface has the method.
	Required bool `json:"required"`
	// Compared is set when the interface is compared or hashed, which a pointer would be by its address.
	Compared bool `json:"compared"`
	// Probe is an assertion to an interface with the method, which the value passes now and may meet.
	Probe *wire.Span `json:"probe"`
	// Unseen is set unless the interface has the method, or the value goes straight to a printer or encoder.
	Unseen bool `json:"unseen"`

	holder types.Type
}

// An Assertion asks an interface for a holder.
type Assertion struct {
	At wire.Span `json:"at"`
	// Required is set when that interface has the method.
	Required bool `json:"required"`
}

type probe struct {
	at       wire.Span
	asserted types.Type
}

func (f *useFinder) matchProbes() {
	for index, conversion := range f.uses.Conversions {
		found := slices.IndexFunc(f.probes, func(p probe) bool { return conversion.Unseen && ssautil.Holds(conversion.holder, p.asserted) })
		if found >= 0 {
			f.uses.Conversions[index].Probe = &f.probes[found].at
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

var comparingPlaces = []edge.Kind{edge.BinaryExpr_X, edge.BinaryExpr_Y, edge.CaseClause_List, edge.IndexExpr_Index, edge.KeyValueExpr_Key}

func (f *useFinder) conversion(node inspector.Cursor, holder types.Type) {
	target := f.interfaceTaking(node)
	if target == nil {
		return
	}
	kind, _ := node.ParentEdge()
	sink := f.sinkTaking(node)
	required := f.requires(target) || sink != nil && sink.Decoder != nil && sink.Decoder.Method == f.method.Name()
	f.uses.Conversions = append(f.uses.Conversions, Conversion{
		Value:    f.describe.Place(f.decl, node),
		Required: required,
		Compared: slices.Contains(comparingPlaces, kind) || f.isArgumentOf(node, "errors.Is", "reflect.DeepEqual"),
		Unseen:   sink == nil && !required,
		holder:   holder,
	})
}

// widens tells whether an interface that has the method goes into one that lacks it.
func (f *useFinder) widens(node inspector.Cursor) bool {
	target := f.interfaceTaking(node)
	return target != nil && !f.requires(target) && f.sinkTaking(node) == nil
}

// interfaceTaking gives the interface type that an expression is converted to where it stands, or nil.
func (f *useFinder) interfaceTaking(node inspector.Cursor) types.Type {
	kind, _ := node.ParentEdge()
	if kind == edge.SelectorExpr_X {
		return nil
	}
	target := f.wanted(f.program.Span(node.Node()))
	if comparison, ok := node.Parent().Node().(*ast.BinaryExpr); ok && (comparison.Op == token.EQL || comparison.Op == token.NEQ) {
		target = f.info.TypeOf(choose(kind == edge.BinaryExpr_X, comparison.Y, comparison.X))
	}
	if target == nil || ssautil.IsTypeParameter(target) || !types.IsInterface(target) {
		return nil
	}
	return target
}

// sinkTaking gives the printer, encoder or decoder that an expression is an argument of, or nil.
func (f *useFinder) sinkTaking(argument inspector.Cursor) *model.Function {
	callee := f.calleeTaking(argument)
	if facts := model.Of(callee); facts.Encoder != nil || facts.Decoder != nil {
		return &facts
	}
	if guess := model.ByConvention(callee); guess.Encoder != nil {
		return &guess
	}
	return nil
}

func (f *useFinder) isArgumentOf(argument inspector.Cursor, names ...string) bool {
	return model.Is(f.calleeTaking(argument), names...)
}

func (f *useFinder) calleeTaking(argument inspector.Cursor) *types.Func {
	if kind, _ := argument.ParentEdge(); kind != edge.CallExpr_Args {
		return nil
	}
	callee, _ := typeutil.Callee(f.info, argument.Parent().Node().(*ast.CallExpr)).(*types.Func)
	return callee
}
