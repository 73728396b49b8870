package flow

import (
	"go/ast"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
)

// A Package is built with its bodies. Those of the repository have DebugRef instructions.
type Package struct {
	Path         string
	InRepository bool
	IsTarget     bool
	Types        *types.Package
	Info         *types.Info
	Files        []*ast.File
	SSA          *ssa.Package
	// Functions is all that have blocks, in source order: the initialiser, functions, methods and their literals.
	Functions []*ssa.Function
	// Blanked is true if code that does not compile was left out, so that a store or a call may be missing.
	Blanked bool

	declared map[string]*ssa.Function
	index    func() *index
}

func (p *Program) build(u load.Unit) *Package {
	return p.packages.Get(u.Path(), func() *Package {
		checked := u.Check()
		pkg := &Package{
			Path:         u.Path(),
			InRepository: u.InRepository(),
			IsTarget:     p.targets[u.Path()],
			Types:        checked.Types,
			Info:         checked.Info,
			Files:        checked.Files,
			declared:     map[string]*ssa.Function{},
		}
		pkg.index = sync.OnceValue(pkg.buildIndex)
		p.Loaded.OnCore(func() { pkg.buildSSA(p.Loaded, checked) })
		return pkg
	})
}

func (pkg *Package) buildSSA(loaded *load.Program, checked *load.Package) {
	defer func() {
		// The builder assumes valid code. What blanking missed is already reported as a compile error.
		if len(checked.TypeErrors) > 0 || pkg.Blanked {
			if recover() != nil {
				pkg.Functions, pkg.Blanked = nil, true
				clear(pkg.declared)
			}
		}
	}()
	var mode ssa.BuilderMode
	if pkg.InRepository {
		mode = ssa.GlobalDebug
	}
	program := ssa.NewProgram(loaded.Fset, mode)
	for _, imported := range pkg.Types.Imports() {
		program.CreatePackage(imported, nil, nil, true)
	}
	files, info := pkg.withoutBrokenCode(checked.TypeErrors, loaded.Parses)
	pkg.SSA = program.CreatePackage(pkg.Types, files, info, false)
	pkg.SSA.Build()

	pkg.add(pkg.SSA.Func("init"))
	for _, file := range files {
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok && function.Body != nil {
				if object, ok := info.Defs[function.Name].(*types.Func); ok && pkg.add(program.FuncValue(object)) {
					pkg.declared[object.FullName()] = program.FuncValue(object)
				}
			}
		}
	}
}

func (pkg *Package) add(fn *ssa.Function) bool {
	if fn == nil || len(fn.Blocks) == 0 {
		return false
	}
	pkg.Functions = append(pkg.Functions, fn)
	for _, literal := range fn.AnonFuncs {
		pkg.add(literal)
	}
	return true
}

// withoutBrokenCode leaves out the bodies and initialisers that the SSA builder cannot take.
func (pkg *Package) withoutBrokenCode(errors []types.Error, parses func(ast.Node) bool) ([]*ast.File, *types.Info) {
	isBroken := func(node ast.Node) bool {
		broken := slices.ContainsFunc(errors, func(err types.Error) bool {
			return !err.Soft && node.Pos() <= err.Pos && err.Pos < node.End()
		}) || !parses(node) || pkg.hasInvalidType(node)
		pkg.Blanked = pkg.Blanked || broken
		return broken
	}
	var files []*ast.File
	for _, file := range pkg.Files {
		copied := *file
		copied.Decls = nil
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok && isBroken(function) {
				if object, ok := pkg.Info.Defs[function.Name].(*types.Func); !ok || !load.IsValid(object.Type()) {
					continue
				}
				blanked := *function
				blanked.Body = nil
				declaration = &blanked
			}
			copied.Decls = append(copied.Decls, declaration)
		}
		files = append(files, &copied)
	}
	info := *pkg.Info
	info.InitOrder = slices.DeleteFunc(slices.Clone(info.InitOrder), func(initialiser *types.Initializer) bool {
		return isBroken(initialiser.Rhs) || !load.IsValid(initialiser.Lhs[0].Type())
	})
	return files, &info
}

// hasInvalidType finds code that has no error of its own but uses a broken declaration, or a name from C.
func (pkg *Package) hasInvalidType(root ast.Node) bool {
	invalid := false
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			qualifier, _ := node.X.(*ast.Ident)
			name, _ := pkg.Info.Uses[qualifier].(*types.PkgName)
			invalid = invalid || pkg.Info.Uses[node.Sel] == nil || (name != nil && name.Imported().Path() == "C")
		case *ast.CallExpr, *ast.CompositeLit:
			_, recorded := pkg.Info.Types[node.(ast.Expr)]
			invalid = invalid || !recorded
		case *ast.Ident:
			switch object := pkg.Info.ObjectOf(node).(type) {
			case *types.Var, *types.Const, *types.TypeName:
				invalid = invalid || object.Type() == nil || object.Type().Underlying() == types.Typ[types.Invalid]
			}
		}
		return !invalid
	})
	return invalid
}
