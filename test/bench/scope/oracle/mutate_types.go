package main

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

func (m *mutator) mutateType(spec *ast.TypeSpec) {
	obj := m.info.Defs[spec.Name]
	if obj == nil || spec.Name.Name == "_" {
		return
	}
	m.rename(spec.Name)
	m.mutateTypeParameters(spec.TypeParams)
	m.mutateAlias(spec)
	switch body := spec.Type.(type) {
	case *ast.StructType:
		m.mutateStruct(spec, body)
		m.mutatePromotion(spec, body, obj.Type())
	case *ast.InterfaceType:
		m.mutateInterface(spec, body)
	default:
		if !spec.Assign.IsValid() {
			m.retype("type: definition", spec.Type)
		}
	}
	if !spec.Assign.IsValid() && !types.IsInterface(obj.Type()) {
		m.addMethods(spec, obj.Type())
	}
}

// receiverOf spells a type as the receiver of a new method.
func receiverOf(spec *ast.TypeSpec) string {
	if count := spec.TypeParams.NumFields(); count > 0 {
		return spec.Name.Name + "[_" + strings.Repeat(", _", count-1) + "]"
	}
	return spec.Name.Name
}

func (m *mutator) mutateAlias(spec *ast.TypeSpec) {
	name := spec.Name.Name
	if spec.Assign.IsValid() {
		m.add("alias: made a defined type", m.between(spec.Assign, spec.Type.Pos(), ""))
		m.retype("alias: retargeted", spec.Type)
		if other, ok := m.otherType(name); ok {
			m.add("alias: retargeted", m.replace(spec.Type, other))
		}
	} else if spec.TypeParams == nil {
		m.add("alias: made of a defined type", m.insert(spec.Type.Pos(), "= "))
		m.add("alias: made of a defined type", m.replace(spec.Name, name+"Target"), m.atEnd("type "+name+" = "+name+"Target"))
	}
}

func (m *mutator) addMethods(spec *ast.TypeSpec, typ types.Type) {
	methods := map[string]string{
		"String":      `String() string { return "" }`,
		"Error":       `Error() string { return "" }`,
		"MarshalJSON": `MarshalJSON() ([]byte, error) { return nil, nil }`,
	}
	for name, method := range methods {
		if found, _, _ := types.LookupFieldOrMethod(typ, true, m.pkg, name); found == nil {
			m.add("method: added", m.declare(fmt.Sprintf("func (*%s) %s", receiverOf(spec), method)))
		}
	}
	if body, ok := typ.Underlying().(*types.Struct); ok && body.NumFields() > 0 {
		m.add("method: added", m.declare(fmt.Sprintf("func (%s) %s() {}", receiverOf(spec), body.Field(0).Name())))
	}
}

func (m *mutator) addMember(list *ast.FieldList, code string) edit {
	return m.insert(list.Opening+1, "\n\t"+code+"\n")
}

func (m *mutator) removeMember(field *ast.Field) edit {
	removal := m.replace(field, "")
	if strings.HasPrefix(m.file.text[removal.End:], ";") {
		removal.End++
	}
	return removal
}

func (m *mutator) mutateStruct(spec *ast.TypeSpec, body *ast.StructType) {
	m.add("struct: not comparable", m.addMember(body.Fields, "_ [0]func()"))
	other, hasOther := m.otherType(spec.Name.Name)
	if hasOther {
		m.add("embedding: added", m.addMember(body.Fields, other))
	}
	for _, field := range body.Fields.List {
		if field.Tag != nil {
			m.add("struct: tag", m.insert(field.Tag.End()-1, " "))
		}
		if len(field.Names) > 0 {
			m.rename(field.Names[0])
			m.retype("type: field", field.Type)
			continue
		}
		written := m.textOf(field.Type)
		bare := strings.TrimPrefix(written, "*")
		name, _, _ := strings.Cut(bare, "[")
		name = name[strings.LastIndex(name, ".")+1:]
		m.add("embedding: removed", m.removeMember(field))
		m.add("embedding: removed", m.insert(field.Pos(), name+" "))
		m.add("embedding: changed", m.replace(field.Type, bare))
		m.add("embedding: changed", m.replace(field.Type, "*"+bare))
		if hasOther {
			m.add("embedding: changed", m.replace(field.Type, other))
		}
	}
}

// mutatePromotion hides each promoted field and method, and gives it a rival at the same depth.
func (m *mutator) mutatePromotion(spec *ast.TypeSpec, body *ast.StructType, typ types.Type) {
	for _, name := range memberNames(typ, 3) {
		found, route, _ := types.LookupFieldOrMethod(typ, true, m.pkg, name)
		if found == nil || len(route) < 2 || !m.isUsed(found) {
			continue
		}
		if !spec.Assign.IsValid() {
			method := fmt.Sprintf("func (%s) %s(struct{}) {}", receiverOf(spec), name)
			m.add("promotion: hidden by a method", m.atEnd(method))
			m.add("promotion: hidden by a method", m.declare(method))
		}
		m.add("promotion: hidden by a field", m.addMember(body.Fields, name+" struct{}"))
		rival := "rival" + spec.Name.Name + name
		m.add("promotion: ambiguous", m.addMember(body.Fields, rival), m.atEnd(fmt.Sprintf("type %s struct{ %s struct{} }", rival, name)))
		// Here the struct's own text stays as it is.
		for i, sibling := range slices.Collect(typ.Underlying().(*types.Struct).Fields()) {
			named, ok := pointee(sibling.Type()).(*types.Named)
			if ok && sibling.Embedded() && i != route[0] && named.Obj().Pkg() == m.pkg && named.TypeParams().Len() == 0 && !types.IsInterface(named) {
				m.add("promotion: ambiguous", m.declare(fmt.Sprintf("func (%s) %s() {}", named.Obj().Name(), name)))
			}
		}
	}
}

// isUsed leaves out the many promoted members of libraries that the repository has no use for. It looks for
// the name inside words too, since an interface such as io.Reader needs a method without naming it.
func (m *mutator) isUsed(member types.Object) bool {
	if member.Pkg() == m.pkg {
		return true
	}
	for _, f := range m.sources {
		if strings.Contains(f.text, member.Name()) {
			return true
		}
	}
	return false
}

func pointee(typ types.Type) types.Type {
	if pointer, ok := types.Unalias(typ).(*types.Pointer); ok {
		typ = pointer.Elem()
	}
	return types.Unalias(typ)
}

func memberNames(typ types.Type, depth int) (names []string) {
	for _, holder := range []types.Type{typ, types.NewPointer(typ)} {
		for method := range types.NewMethodSet(holder).Methods() {
			names = append(names, method.Obj().Name())
		}
	}
	if body, ok := typ.Underlying().(*types.Struct); ok && depth > 0 {
		for field := range body.Fields() {
			names = append(names, field.Name())
			if field.Embedded() {
				names = append(names, memberNames(pointee(field.Type()), depth-1)...)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (m *mutator) mutateInterface(spec *ast.TypeSpec, body *ast.InterfaceType) {
	m.add("interface: method added", m.addMember(body.Methods, "Added"+spec.Name.Name+"()"))
	m.add("interface: method added", m.addMember(body.Methods, "error"))
	for _, member := range body.Methods.List {
		if signature, ok := member.Type.(*ast.FuncType); ok {
			m.add("interface: method removed", m.removeMember(member))
			m.mutateSignature(signature, "interface: signature", "interface: signature")
			continue
		}
		m.add("embedding: removed", m.removeMember(member))
		m.mutateTerms(member.Type)
	}
}

func (m *mutator) mutateTypeParameters(list *ast.FieldList) {
	if list == nil {
		return
	}
	m.add("generics: parameters", m.insert(list.Opening+1, "Added any, "))
	if len(list.List) > 1 {
		first, second := list.List[0], list.List[1]
		m.add("generics: parameters", m.replace(first, m.textOf(second)), m.replace(second, m.textOf(first)))
	}
	for _, field := range list.List {
		for _, constraint := range []string{"any", "comparable", "~int | ~string"} {
			m.add("generics: constraint", m.replace(field.Type, constraint))
		}
		m.mutateTerms(field.Type)
	}
}

// mutateTerms narrows a type set.
func (m *mutator) mutateTerms(expr ast.Expr) {
	switch expr := expr.(type) {
	case *ast.BinaryExpr:
		m.add("generics: constraint", m.replace(expr, m.textOf(expr.X)))
		m.add("generics: constraint", m.replace(expr, m.textOf(expr.Y)))
		m.mutateTerms(expr.X)
		m.mutateTerms(expr.Y)
	case *ast.UnaryExpr:
		m.add("generics: constraint", m.replace(expr, m.textOf(expr.X)))
	}
}
