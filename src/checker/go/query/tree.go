package query

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"typemend/checker/wire"
)

// A declaration past either limit was generated, and gets no tree.
const (
	mostTreeNodes = 50_000
	deepestTree   = 400
)

func init() { register("typedTree", typedTree) }

// A treeNode is a node of go/ast with what go/types says of it. Parentheses and comments are left out, and a name
// with its package is one identifier.
type treeNode struct {
	// Parent is an index into the list of nodes, which is in preorder. It is -1 for the declaration.
	Parent int `json:"parent"`
	// Kind is the node's type in go/ast, and Role the field of its parent that holds it.
	Kind  string `json:"kind"`
	Role  string `json:"role"`
	Start int    `json:"start"`
	End   int    `json:"end"`
	// Token is all that a node says apart from its children: an operator, a keyword, a name or a literal.
	Token string `json:"token"`
	// Qualifier is the package name that stands before an identifier.
	Qualifier string       `json:"qualifier,omitempty"`
	Type      wire.TypeRef `json:"type,omitzero"`
	Mode      string       `json:"mode,omitempty"`
	Constant  string       `json:"constant,omitempty"`
	Symbol    *symbol      `json:"symbol,omitempty"`
	// Embedded names the embedded fields that a selector goes through without saying so. One that can be nil has a `*`.
	Embedded []string `json:"embedded,omitempty"`
}

// typedTree describes the top-level declaration around a d. It gives nothing for a file that the target lacks.
func typedTree(p *Program, params at) []treeNode {
	d := p.DeclAt(params.At)
	if d == nil {
		return nil
	}
	b := treeBuilder{Program: p, info: d.Info, symbols: map[types.Object]*symbol{}}
	if !b.add(d.Node, "", -1, 0) {
		return nil
	}
	return b.nodes
}

type treeBuilder struct {
	*Program
	info    *types.Info
	symbols map[types.Object]*symbol
	nodes   []treeNode
}

// add is false once a limit is passed.
func (b *treeBuilder) add(node ast.Node, role string, parent, depth int) bool {
	if len(b.nodes) > mostTreeNodes || depth > deepestTree {
		return false
	}
	if e, ok := node.(ast.Expr); ok {
		node = ast.Unparen(e)
	}
	index := len(b.nodes)
	b.nodes = append(b.nodes, b.describe(node, role, parent))
	if b.nodes[index].Kind == "Ident" {
		return true
	}
	fields := reflect.ValueOf(node).Elem()
	for i := range fields.NumField() {
		for _, child := range nodesIn(fields.Field(i)) {
			if !b.add(child, fields.Type().Field(i).Name, index, depth+1) {
				return false
			}
		}
	}
	return true
}

func nodesIn(field reflect.Value) (nodes []ast.Node) {
	if field.Kind() == reflect.Slice {
		for i := range field.Len() {
			nodes = append(nodes, nodesIn(field.Index(i))...)
		}
		return nodes
	}
	node, ok := field.Interface().(ast.Node)
	if _, isComment := node.(*ast.CommentGroup); !ok || isComment || field.IsNil() {
		return nil
	}
	return []ast.Node{node}
}

func (b *treeBuilder) describe(node ast.Node, role string, parent int) treeNode {
	at := b.SpanOf(node)
	out := treeNode{Parent: parent, Kind: reflect.TypeOf(node).Elem().Name(), Role: role, Start: at.Start, End: at.End, Token: tokenOf(node)}
	name, _ := node.(*ast.Ident)
	if selector, ok := node.(*ast.SelectorExpr); ok {
		qualifier, _ := selector.X.(*ast.Ident)
		if _, isPackage := b.info.Uses[qualifier].(*types.PkgName); isPackage {
			name, out.Kind, out.Token, out.Qualifier = selector.Sel, "Ident", selector.Sel.Name, qualifier.Name
		}
		out.Embedded = embeddedOnTheWay(b.info.Selections[selector])
	}
	if e, ok := node.(ast.Expr); ok {
		if recorded, ok := b.info.Types[e]; ok {
			out.Type, out.Mode = wire.Type(recorded.Type), modeOf(recorded)
			if recorded.Value != nil {
				out.Constant = recorded.Value.ExactString()
			}
		}
	}
	if name != nil && name.Name != "_" {
		b.describeName(&out, name)
	}
	if out.Type.Type == types.Typ[types.Invalid] {
		out.Type = wire.TypeRef{}
	}
	return out
}

func (b *treeBuilder) describeName(out *treeNode, name *ast.Ident) {
	defined, isDefinition := b.info.Defs[name]
	named := cmp.Or(b.info.Uses[name], defined)
	if named == nil {
		// The variable of a type switch has an object in each clause, and none where it is declared.
		if isDefinition {
			out.Symbol = &symbol{Kind: "local", Name: name.Name, Declaration: new(b.SpanOf(name))}
		}
		return
	}
	if b.symbols[named] == nil {
		b.symbols[named] = b.symbol(named)
	}
	out.Symbol = b.symbols[named]
	if out.Type.Type == nil {
		out.Type = wire.Type(named.Type())
	}
	if constant, ok := named.(*types.Const); ok && out.Constant == "" {
		out.Constant = constant.Val().ExactString()
	}
}

func embeddedOnTheWay(selection *types.Selection) (names []string) {
	if selection == nil {
		return nil
	}
	holder, path := selection.Recv(), selection.Index()
	for _, index := range path[:len(path)-1] {
		if pointer, ok := holder.Underlying().(*types.Pointer); ok {
			holder = pointer.Elem()
		}
		fields, ok := holder.Underlying().(*types.Struct)
		if !ok {
			return append(names, "*")
		}
		field := fields.Field(index)
		holder = field.Type()
		if _, isValue := holder.Underlying().(*types.Struct); isValue {
			names = append(names, field.Name())
		} else {
			names = append(names, "*"+field.Name())
		}
	}
	return names
}

func tokenOf(node ast.Node) string {
	present := func(position token.Pos, text string) string {
		if position.IsValid() {
			return text
		}
		return ""
	}
	switch node := node.(type) {
	case *ast.Ident:
		return node.Name
	case *ast.BasicLit:
		return node.Value
	case *ast.UnaryExpr:
		return node.Op.String()
	case *ast.BinaryExpr:
		return node.Op.String()
	case *ast.AssignStmt:
		return node.Tok.String()
	case *ast.IncDecStmt:
		return node.Tok.String()
	case *ast.BranchStmt:
		return node.Tok.String()
	case *ast.RangeStmt:
		return present(node.TokPos, node.Tok.String())
	case *ast.GenDecl:
		return node.Tok.String()
	case *ast.CallExpr:
		return present(node.Ellipsis, "...")
	case *ast.TypeSpec:
		return present(node.Assign, "=")
	case *ast.ChanType:
		return map[ast.ChanDir]string{ast.SEND: "chan<-", ast.RECV: "<-chan"}[node.Dir]
	}
	return ""
}
