package main

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"strings"
)

// The go command calls these, and checks their signatures by rules of its own.
var entryPoint = regexp.MustCompile(`^(init$|main$|Test|Benchmark|Fuzz|Example)`)

func isEntryPoint(name *ast.Ident) bool { return entryPoint.MatchString(name.Name) }

func (m *mutator) mutateFunction(decl *ast.FuncDecl) {
	if decl.Body == nil || (decl.Recv == nil && isEntryPoint(decl.Name)) {
		return
	}
	m.rename(decl.Name)
	m.mutateSignature(decl.Type, "type: parameter", "type: result")
	m.mutateTypeParameters(decl.Type.TypeParams)
	if decl.Recv.NumFields() == 1 {
		m.mutateMethod(decl)
		return
	}
	m.addProducer(decl)
	if params := decl.Type.TypeParams; params.NumFields() == 1 && m.textOf(params.List[0].Type) == "any" {
		grow := "grow" + decl.Name.Name
		m.add("generics: instantiation cycle",
			m.insert(decl.Body.Lbrace+1, fmt.Sprintf("\n\t%s[[]%s]()\n", grow, params.List[0].Names[0].Name)),
			m.atEnd(fmt.Sprintf("func %s[T any]() { _ = %s[T] }", grow, decl.Name.Name)))
	}
}

func (m *mutator) mutateSignature(signature *ast.FuncType, parameterKind, resultKind string) {
	params := signature.Params.List
	for _, field := range params {
		m.retype(parameterKind, field.Type)
	}
	// Calls still compile, so only a use as a value or through an interface can break.
	if len(params) == 0 {
		m.add(parameterKind, m.insert(signature.Params.Opening+1, "...struct{}"))
	} else if last := params[len(params)-1]; len(last.Names) > 0 && !strings.HasPrefix(m.textOf(last.Type), "...") {
		m.add(parameterKind, m.insert(last.End(), ", _ ...struct{}"))
	}
	if signature.Results != nil {
		for _, field := range signature.Results.List {
			m.retype(resultKind, field.Type)
		}
	}
}

func (m *mutator) mutateMethod(decl *ast.FuncDecl) {
	receiver := decl.Recv.List[0].Type
	m.add("method: removed", m.replace(decl, ""))
	if star, ok := receiver.(*ast.StarExpr); ok {
		m.add("method: receiver made a value", m.replace(star, m.textOf(star.X)))
	} else {
		m.add("method: receiver made a pointer", m.insert(receiver.Pos(), "*"))
	}
	if other, ok := m.otherType(strings.TrimPrefix(m.textOf(receiver), "*")); ok {
		m.add("method: moved to another type", m.replace(receiver, other), m.replace(decl.Body, `{ panic("moved") }`))
	}
}

// addProducer sends a new type to a function that takes `any`, where it may meet an assertion.
func (m *mutator) addProducer(decl *ast.FuncDecl) {
	fn, ok := m.info.Defs[decl.Name].(*types.Func)
	if !ok || decl.Type.TypeParams != nil || fn.Signature().Params().Len() != 1 {
		return
	}
	if param, ok := fn.Signature().Params().At(0).Type().Underlying().(*types.Interface); !ok || !param.Empty() {
		return
	}
	name := decl.Name.Name
	m.add("flow: new producer", m.declare(fmt.Sprintf("func Produce%s() { %s(int8(1)) }", name, name)))
	for _, dir := range m.dirs {
		for _, f := range m.state.files[dir] {
			for _, spec := range f.syntax.Imports {
				if importPathOf(spec) == m.pkg.Path() && decl.Name.IsExported() && !f.isTest() {
					importer := &mutator{m.state, nil, f, m.mutants}
					code := fmt.Sprintf("import used %q\n\nfunc Produce%s() { used.%s(int8(1)) }", m.pkg.Path(), name, name)
					m.add("flow: new producer", importer.newFile("", code))
				}
			}
		}
	}
}
