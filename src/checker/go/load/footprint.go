package load

import (
	"go/ast"
	"go/constant"
	"go/types"
	"math"
	"slices"
	"sync"
)

// A footprint is what a declaration uses that can be otherwise on another target: code from files that only some
// targets compile, the size of a word, and C. The graph of declarations sees none of a library's files, and no bodies.
type footprint struct {
	// files is the conditional files that declare something that it uses, sorted.
	files []string
	// hasWordSize is true if it uses `unsafe`, or an `int` constant that needs more than 32 bits.
	hasWordSize bool
	usesC       bool
	// usesTests is true if a test file declares something that it uses.
	usesTests bool
}

func (f *footprint) add(other footprint) {
	for _, file := range other.files {
		if at, has := slices.BinarySearch(f.files, file); !has {
			f.files = slices.Insert(f.files, at, file)
		}
	}
	f.hasWordSize, f.usesC = f.hasWordSize || other.hasWordSize, f.usesC || other.usesC
	f.usesTests = f.usesTests || other.usesTests
}

// footprints finds each one once, for all targets.
type footprints struct {
	mutex   sync.Mutex
	decls   map[*Decl]footprint
	objects map[types.Object]footprint
}

func (d *Decl) footprint() footprint {
	all := &d.Unit.program.footprints
	all.mutex.Lock()
	defer all.mutex.Unlock()
	if all.decls == nil {
		all.decls, all.objects = map[*Decl]footprint{}, map[types.Object]footprint{}
	}
	found, ok := all.decls[d]
	if !ok {
		found = footprintWithin(d, d.Node)
		all.decls[d] = found
	}
	return found
}

func footprintWithin(d *Decl, root ast.Node) footprint {
	walk := footprintWalk{program: d.Unit.program, seen: map[types.Type]bool{}, asked: map[string]*types.Package{}}
	for node := range ast.Preorder(root) {
		expression, ok := node.(ast.Expr)
		if !ok {
			continue
		}
		if name, ok := node.(*ast.Ident); ok {
			walk.object(d.Info.Uses[name])
		}
		if recorded, ok := d.Info.Types[expression]; ok {
			walk.hasWordSize = walk.hasWordSize || needsWideInt(recorded)
			walk.typ(recorded.Type)
		}
	}
	// A conversion to an interface uses methods without naming them.
	for _, named := range walk.named {
		for name, pkg := range walk.asked {
			method, _, _ := types.LookupFieldOrMethod(named, true, pkg, name)
			walk.object(method)
		}
	}
	return walk.footprint
}

func needsWideInt(recorded types.TypeAndValue) bool {
	if recorded.Value == nil {
		return false
	}
	basic, ok := recorded.Type.Underlying().(*types.Basic)
	if !ok || !slices.Contains([]types.BasicKind{types.Int, types.Uint, types.Uintptr}, basic.Kind()) {
		return false
	}
	value, isExact := constant.Int64Val(constant.ToInt(recorded.Value))
	return !isExact || value < math.MinInt32 || value > math.MaxInt32
}

// A footprintWalk looks at the named types in other types, but not into their fields, which count where they are selected.
type footprintWalk struct {
	footprint
	program *Program
	seen    map[types.Type]bool
	// asked is the methods of the interfaces that were met, and named the other types.
	asked map[string]*types.Package
	named []*types.Named
}

func (w *footprintWalk) object(object types.Object) {
	switch {
	case object == nil || object.Pkg() == nil:
	case object.Pkg() == types.Unsafe:
		w.hasWordSize = w.hasWordSize || object.Name() != "Pointer"
	case object.Parent() != nil && object.Parent() != object.Pkg().Scope():
		name, isImport := object.(*types.PkgName)
		w.usesC = w.usesC || (isImport && name.Imported().Path() == "C")
	default:
		w.add(w.program.footprintOf(object))
	}
}

func (w *footprintWalk) typ(t types.Type) {
	if t == nil || w.seen[t] {
		return
	}
	w.seen[t] = true
	if contract, ok := t.Underlying().(*types.Interface); ok {
		for method := range contract.Methods() {
			w.asked[method.Name()] = method.Pkg()
		}
	}
	switch t := t.(type) {
	case *types.Alias:
		w.object(t.Obj())
		w.typ(t.Rhs())
	case *types.Named:
		w.named = append(w.named, t.Origin())
		w.object(t.Obj())
		for argument := range t.TypeArgs().Types() {
			w.typ(argument)
		}
	case *types.Map:
		w.typ(t.Key())
		w.typ(t.Elem())
	case interface{ Elem() types.Type }:
		w.typ(t.Elem())
	case *types.Signature:
		w.typ(t.Params())
		w.typ(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			w.typ(v.Type())
		}
	}
}

// footprintOf is for a package's member, a field or a method.
func (p *Program) footprintOf(object types.Object) footprint {
	found, ok := p.footprints.objects[object]
	if ok {
		return found
	}
	p.footprints.objects[object] = found
	if at := p.Declaration(object); at != nil {
		if found.usesTests = isTestFile(at.Path); p.source(at.Path).isConditional() {
			found.files = []string{at.Path}
		}
		if d, definition := p.definitionOf(object); definition != nil {
			found.add(footprintWithin(d, definition))
		}
	}
	p.footprints.objects[object] = found
	return found
}

// definitionOf is for what can take its value or its type from another name: `const O_RDONLY = syscall.O_RDONLY`.
func (p *Program) definitionOf(object types.Object) (d *Decl, definition ast.Spec) {
	switch object.Type().Underlying().(type) {
	case *types.Basic, *types.Array:
		if object.Parent() != nil {
			d = p.DeclOf(object)
		}
	}
	if d == nil {
		return nil, nil
	}
	general, _ := d.Node.(*ast.GenDecl)
	if general == nil {
		return nil, nil
	}
	for _, spec := range general.Specs {
		values, isValue := spec.(*ast.ValueSpec)
		if !isValue || len(values.Values) > 0 || values.Type != nil {
			definition = spec
		}
		if p.SpanOf(spec).Contains(*p.Declaration(object)) {
			break
		}
	}
	return d, definition
}
