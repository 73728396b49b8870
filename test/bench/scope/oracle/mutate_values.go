package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

func (m *mutator) mutateVariable(spec *ast.ValueSpec) {
	name := spec.Names[0]
	if name.Name == "_" {
		return
	}
	m.rename(name)
	if spec.Type != nil {
		m.retype("type: variable", spec.Type)
	}
	if len(spec.Names) != 1 || len(spec.Values) != 1 {
		return
	}
	value := spec.Values[0]
	m.closeCycles(name, value)
	if spec.Type != nil {
		m.add("variable: inferred type", m.between(name.End(), spec.Type.End(), ""))
		m.add("variable: value removed", m.between(spec.Type.End(), value.End(), ""))
		return
	}
	const kind = "variable: inferred type"
	m.add(kind, m.replace(value, "any("+m.textOf(value)+")"))
	switch value := value.(type) {
	case *ast.CompositeLit:
		m.add(kind, m.insert(value.Pos(), "&"))
		m.retypeParts(kind, value.Type)
		if array, ok := value.Type.(*ast.ArrayType); ok && array.Len != nil && len(value.Elts) > 1 {
			m.add("constant: array length", m.between(value.Elts[0].End(), value.Elts[len(value.Elts)-1].End(), ""))
		}
	case *ast.UnaryExpr:
		m.add(kind, m.replace(value, m.textOf(value.X)))
		if literal, ok := value.X.(*ast.CompositeLit); ok {
			m.add("variable: value removed", m.between(name.End(), value.End(), " *"+m.textOf(literal.Type)))
		}
	case *ast.BasicLit:
		m.add(kind, m.replace(value, "1.5"))
	case *ast.FuncLit:
		m.mutateSignature(value.Type, kind, kind)
	case *ast.CallExpr:
		m.add(kind, m.replace(value, m.textOf(value.Fun)))
	}
}

// closeCycles mentions a variable in each of the first few functions that its initialiser needs.
func (m *mutator) closeCycles(variable *ast.Ident, value ast.Expr) {
	const mostFunctions = 8
	var needed []*ast.FuncDecl
	note := func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok && len(needed) < mostFunctions {
			if decl := m.declarationOf(m.info.Uses[name]); decl != nil && !slices.Contains(needed, decl) {
				needed = append(needed, decl)
			}
		}
		return true
	}
	ast.Inspect(value, note)
	for i := 0; i < len(needed); i++ {
		ast.Inspect(needed[i].Body, note)
		m.add("variable: initialisation cycle", m.insert(needed[i].Body.Lbrace+1, "\n\t_ = "+variable.Name+"\n"))
	}
}

func (m *mutator) declarationOf(obj types.Object) *ast.FuncDecl {
	if fn, ok := obj.(*types.Func); !ok || fn.Pkg() != m.pkg {
		return nil
	}
	for _, f := range m.checked.files {
		for _, decl := range f.syntax.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Name.Pos() == obj.Pos() && fn.Body != nil {
				return fn
			}
		}
	}
	return nil
}

func (m *mutator) mutateConstant(group *ast.GenDecl, index int) {
	spec := group.Specs[index].(*ast.ValueSpec)
	obj, ok := m.info.Defs[spec.Names[0]].(*types.Const)
	if !ok || len(spec.Names) != 1 {
		return
	}
	m.rename(spec.Names[0])
	var previous *ast.Ident
	if index > 0 {
		previous = group.Specs[index-1].(*ast.ValueSpec).Names[0]
	}
	if len(spec.Values) == 0 {
		if previous != nil {
			m.add("constant: iota order", m.insert(spec.Pos(), "_\n\t"))
			m.add("constant: iota order", m.replace(previous, obj.Name()), m.replace(spec.Names[0], previous.Name))
			m.add("constant: iota order", m.insert(spec.End(), " = iota - 1"))
		}
		return
	}
	value := spec.Values[0]
	if previous != nil && previous.Name != "_" {
		m.add("constant: duplicate value", m.replace(value, previous.Name))
	}
	basic, ok := obj.Type().Underlying().(*types.Basic)
	if !ok {
		return
	}
	values, typ := []string{"0", "-1", "1 << 40", "0.5"}, "int64"
	if basic.Info()&types.IsString != 0 {
		values, typ = []string{`""`, "'x'"}, "string"
	}
	for _, text := range values {
		m.add("constant: value", m.replace(value, text))
	}
	if spec.Type == nil {
		m.add("constant: type", m.insert(spec.Names[0].End(), " "+typ))
	} else {
		m.add("constant: type", m.between(spec.Names[0].End(), spec.Type.End(), ""))
		m.add("constant: type", m.replace(spec.Type, typ))
	}
	m.mutateBlanks(value)
}

// mutateBlanks changes nothing but blanks: in a literal, where they count, and around an operator, where they do not.
func (m *mutator) mutateBlanks(value ast.Expr) {
	ast.Inspect(value, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BasicLit:
			if node.Kind == token.STRING {
				m.add("constant: blanks", m.replace(node, strings.Replace(node.Value, " ", "", 1)))
				m.add("constant: blanks", m.insert(node.End()-1, " "))
			}
		case *ast.BinaryExpr:
			m.add("constant: blanks", m.insert(node.OpPos, "  "))
		}
		return true
	})
}
