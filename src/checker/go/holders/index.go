package holders

import (
	"go/ast"
	"go/token"
	"go/types"

	"typemend/checker/load"
	"typemend/checker/wire"
)

// A Transfer is one assignment, argument, return, element or send.
type Transfer struct {
	To, From Holder
	// Place is the type that is asked for, and Type the one that is given. Either is nil if it is not known.
	Place, Type types.Type
	At          wire.Span
	// ToKey and FromKey are the map keys that are written and read, if they are constants.
	ToKey, FromKey string
	// Address is true if the value is written as &x.
	Address bool
	// Decoded is true if the JSON decoder stores the value.
	Decoded bool
}

// A dereference is a *p where p points to an interface.
type dereference struct {
	at      wire.Span
	written bool
}

// An index has the transfers in one declaration that involve an interface.
type index struct {
	reader
	into, outOf  map[Holder][]Transfer
	byValue      map[wire.Span]Transfer
	dereferences map[Holder][]dereference
	// tagged has the fields with a json tag, and dynamic the names of the interface methods that are called.
	tagged  map[Holder]wire.Span
	dynamic map[string]bool
}

func newIndex(r reader) *index {
	x := emptyIndex(r)
	if r.Node != nil {
		ast.PreorderStack(r.Node, nil, func(node ast.Node, around []ast.Node) bool {
			x.visit(node, around)
			return true
		})
	}
	return x
}

func emptyIndex(r reader) *index {
	return &index{
		reader:       r,
		into:         map[Holder][]Transfer{},
		outOf:        map[Holder][]Transfer{},
		byValue:      map[wire.Span]Transfer{},
		dereferences: map[Holder][]dereference{},
		tagged:       map[Holder]wire.Span{},
		dynamic:      map[string]bool{},
	}
}

func (x *index) add(t Transfer) {
	x.into[t.To] = append(x.into[t.To], t)
	x.outOf[t.From] = append(x.outOf[t.From], t)
	x.byValue[t.At] = t
}

func (x *index) transfer(to Holder, place types.Type, value ast.Expr, index int) {
	x.transferAt("", to, place, value, index)
}

func (x *index) transferAt(key string, to Holder, place types.Type, value ast.Expr, index int) {
	given := x.Info.TypeOf(value)
	if tuple, ok := given.(*types.Tuple); ok && index < tuple.Len() {
		given = tuple.At(index).Type()
	}
	if !holdsInterfaces(place) && !holdsInterfaces(given) {
		return
	}
	unary, _ := ast.Unparen(value).(*ast.UnaryExpr)
	t := Transfer{To: to, From: x.holder(value, index), Place: place, Type: given, At: x.program.SpanOf(value)}
	t.ToKey, t.FromKey = key, x.keyRead(value)
	t.Address = unary != nil && unary.Op == token.AND
	x.add(t)
}

func (x *index) visit(node ast.Node, around []ast.Node) {
	switch node := node.(type) {
	case *ast.AssignStmt:
		x.assign(node.Lhs, node.Rhs)
	case *ast.ValueSpec:
		names := make([]ast.Expr, len(node.Names))
		for i, name := range node.Names {
			names[i] = name
		}
		x.assign(names, node.Values)
	case *ast.RangeStmt:
		x.rangeOver(node)
	case *ast.SendStmt:
		if all := layers(x.Info.TypeOf(node.Chan)); len(all) > 1 {
			x.transfer(x.holder(node.Chan, 0), all[1], node.Value, 0)
		}
	case *ast.ReturnStmt:
		x.giveBack(node, around)
	case *ast.CallExpr:
		x.call(node)
	case *ast.CompositeLit:
		x.literal(node)
	case *ast.StarExpr:
		x.star(node, around)
	case *ast.Ident:
		x.functionValue(node, around)
	case *ast.Field:
		x.taggedField(node)
	}
}

// spread calls receive for each of count places, with its value and its index among that value's results.
func spread(count int, values []ast.Expr, receive func(i int, value ast.Expr, index int)) {
	for i := range count {
		if len(values) == count {
			receive(i, values[i], 0)
		} else if len(values) == 1 {
			receive(i, values[0], i)
		}
	}
}

func (x *index) assign(targets, values []ast.Expr) {
	spread(len(targets), values, func(i int, value ast.Expr, index int) {
		target := targets[i]
		if assertion, ok := value.(*ast.TypeAssertExpr); ok && assertion.Type == nil {
			// The variables of a type switch's clauses are all declared at this name.
			alias := x.fresh(target)
			alias.name = types.ExprString(target)
			x.add(Transfer{To: alias, From: x.holder(value, 0)})
		} else if field, ok := target.(*ast.SelectorExpr); ok && field.Sel.Name == "New" && isLibraryContainer(x.Info.TypeOf(field.X)) {
			x.poolMaker(x.holder(field.X, 0), value)
		} else {
			x.transferAt(x.keyRead(target), x.holder(target, 0), x.Info.TypeOf(target), value, index)
		}
	})
}

func (x *index) rangeOver(loop *ast.RangeStmt) {
	element := loop.Value
	if t := x.Info.TypeOf(loop.X); t != nil {
		if _, isChannel := t.Underlying().(*types.Chan); isChannel {
			element = loop.Key
		}
	}
	for _, variable := range []ast.Expr{loop.Key, loop.Value} {
		if t := x.Info.TypeOf(variable); holdsInterfaces(t) {
			transfer := Transfer{To: x.holder(variable, 0), Place: t, Type: t}
			if variable == element {
				transfer.From = x.holder(loop.X, 0)
			}
			x.add(transfer)
		}
	}
}

func (x *index) giveBack(statement *ast.ReturnStmt, around []ast.Node) {
	var signature *types.Signature
	for _, node := range around {
		switch node := node.(type) {
		case *ast.FuncDecl:
			signature, _ = x.Info.TypeOf(node.Name).(*types.Signature)
		case *ast.FuncLit:
			signature, _ = x.Info.TypeOf(node).(*types.Signature)
		}
	}
	if signature != nil {
		spread(signature.Results().Len(), statement.Results, func(i int, value ast.Expr, index int) {
			x.transfer(x.variable(signature.Results().At(i)), signature.Results().At(i).Type(), value, index)
		})
	}
}

func (x *index) literal(literal *ast.CompositeLit) {
	t := x.Info.TypeOf(literal)
	if !load.IsValid(t) {
		return
	}
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	structure, isStruct := t.Underlying().(*types.Struct)
	for i, value := range literal.Elts {
		var field types.Object
		var key string
		if pair, ok := value.(*ast.KeyValueExpr); ok {
			name, _ := pair.Key.(*ast.Ident)
			field, key, value = x.Info.Uses[name], x.constant(pair.Key), pair.Value
		} else if isStruct && i < structure.NumFields() {
			field = structure.Field(i)
		}
		if isLibraryContainer(t) {
			x.poolMaker(x.fresh(literal), value)
		} else if table, ok := t.Underlying().(*types.Map); ok {
			x.transferAt(key, x.fresh(literal), table.Elem(), value, 0)
		} else if !isStruct {
			x.elements(x.fresh(literal), t, []ast.Expr{value}, false)
		} else if field != nil {
			x.transfer(x.variable(field), field.Type(), value, 0)
		}
	}
}

func (x *index) star(star *ast.StarExpr, around []ast.Node) {
	if all := layers(x.Info.TypeOf(star.X)); len(all) != 2 || !isInterface(all[1]) || x.Info.Types[star].IsType() {
		return
	}
	assignment, _ := around[len(around)-1].(*ast.AssignStmt)
	holder := x.holder(star.X, 0)
	written := assignment != nil && star.Pos() < assignment.TokPos
	x.dereferences[holder] = append(x.dereferences[holder], dereference{x.program.SpanOf(star), written})
}
