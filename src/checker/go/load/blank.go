package load

import (
	"go/ast"
	"go/types"
	"reflect"
)

// A blankCopy is a declaration that declares nothing. It shares all but its topmost nodes with the original.
type blankCopy struct {
	node ast.Decl
	// These map the copy's nodes to the original's.
	names map[*ast.Ident]*ast.Ident
	specs map[*ast.TypeSpec]*ast.TypeSpec
}

func blankCopyOf(declaration ast.Decl) blankCopy {
	c := blankCopy{declaration, map[*ast.Ident]*ast.Ident{}, map[*ast.TypeSpec]*ast.TypeSpec{}}
	blank := func(name *ast.Ident) *ast.Ident {
		copied := &ast.Ident{NamePos: name.Pos(), Name: "_"}
		c.names[copied] = name
		return copied
	}
	switch declaration := declaration.(type) {
	case *ast.FuncDecl:
		copied := *declaration
		copied.Name = blank(declaration.Name)
		c.node = &copied
	case *ast.GenDecl:
		copied := *declaration
		copied.Specs = nil
		for _, spec := range declaration.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				own := *spec
				own.Name, c.specs[&own] = blank(spec.Name), spec
				if name, ok := spec.Type.(*ast.Ident); ok {
					// go/types follows a bare name to its declaration, which it has not seen in this check.
					own.Type = &ast.ParenExpr{Lparen: name.Pos(), X: name, Rparen: name.End() - 1}
				}
				copied.Specs = append(copied.Specs, &own)
			case *ast.ValueSpec:
				own := *spec
				own.Names = nil
				for _, name := range spec.Names {
					own.Names = append(own.Names, blank(name))
				}
				copied.Specs = append(copied.Specs, &own)
			}
		}
		c.node = &copied
	}
	return c
}

// restoreNames makes the information about the copy read as if it were about the original.
func (c blankCopy) restoreNames(info *types.Info, pkg *types.Package) {
	declared := map[types.Object]types.Object{}
	for blank, name := range c.names {
		object := info.Defs[blank]
		delete(info.Defs, blank)
		if function, ok := object.(*types.Func); ok {
			// The body refers to the parameters of the copy's signature.
			declared[object] = types.NewFunc(name.Pos(), pkg, name.Name, function.Signature())
		} else if original := pkg.Scope().Lookup(name.Name); isSameDeclared(original, object) {
			declared[object] = original
		} else if _, isVariable := object.(*types.Var); isVariable {
			declared[object] = types.NewVar(name.Pos(), pkg, name.Name, object.Type())
		} else {
			declared[object] = object
		}
		info.Defs[name] = declared[object]
	}
	for _, initialiser := range info.InitOrder {
		for i, variable := range initialiser.Lhs {
			initialiser.Lhs[i], _ = declared[variable].(*types.Var)
		}
	}
	for copied, spec := range c.specs {
		if scope, ok := info.Scopes[copied]; ok {
			info.Scopes[spec] = scope
		}
	}
}

// isSameDeclared is false where the package has something else of that name: the name is declared twice, or the copy
// is from the other side of a change that gave a variable another type.
func isSameDeclared(original, copied types.Object) bool {
	_, isVariable := copied.(*types.Var)
	return original != nil && reflect.TypeOf(original) == reflect.TypeOf(copied) && (!isVariable || types.Identical(original.Type(), copied.Type()))
}
