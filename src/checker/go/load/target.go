package load

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/constant"
	"go/types"
	"io"
	"math"
	"path"
	"slices"
	"strings"
	"sync"
)

// A Target is a further one of a module, beside the host.
type Target struct {
	Env  map[string]string
	Tags []string
	Dirs []string
}

// A contrast tells which of the host's declarations can check otherwise on another target. Any other need not be
// checked there: all that it uses is declared in files that both compile.
type contrast struct {
	host          *Program
	here, there   build.Context
	hasOtherSizes bool

	files   Memo[string, bool]
	mutex   sync.Mutex
	objects map[types.Object]bool
}

func (p *Program) contrastWith(env map[string]string, tags []string) *contrast {
	c := &contrast{host: p, objects: map[types.Object]bool{}}
	c.here, c.there = p.buildContext(p.graph.config.Env, p.graph.config.Tags), p.buildContext(env, tags)
	word := types.Typ[types.Int]
	sizes := types.SizesFor("gc", c.there.GOARCH)
	c.hasOtherSizes = sizes == nil || sizes.Sizeof(word) != p.Sizes.Sizeof(word)
	return c
}

func (p *Program) buildContext(env map[string]string, tags []string) build.Context {
	context := build.Default
	context.GOOS, context.GOARCH, context.CgoEnabled, context.BuildTags = env["GOOS"], env["GOARCH"], env["CGO_ENABLED"] == "1", tags
	context.JoinPath = path.Join
	context.OpenFile = func(file string) (io.ReadCloser, error) {
		return io.NopCloser(bytes.NewReader(p.source(file).bytes())), nil
	}
	return context
}

func (c *contrast) compiles(context build.Context, file string) bool {
	matches, _ := context.MatchFile(path.Dir(file), path.Base(file))
	return matches && (context.CgoEnabled || !bytes.Contains(c.host.source(file).bytes(), []byte(`import "C"`)))
}

// isMissing is true for a file that the host compiles and the target does not.
func (c *contrast) isMissing(file string) bool {
	return c.files.Get(file, func() bool { return c.compiles(c.here, file) && !c.compiles(c.there, file) })
}

// differs is asked only about a declaration that both compile.
func (c *contrast) differs(d *Decl) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.differsWithin(d, d.Node)
}

func (c *contrast) differsWithin(d *Decl, root ast.Node) bool {
	walk := typeWalk{contrast: c, seen: map[types.Type]bool{}, asked: map[string]bool{}}
	for node := range ast.Preorder(root) {
		expression, ok := node.(ast.Expr)
		if !ok {
			continue
		}
		if name, ok := node.(*ast.Ident); ok && c.objectDiffers(d.Info.Uses[name]) {
			return true
		}
		if recorded, ok := d.Info.Types[expression]; ok && (c.dependsOnSize(recorded) || walk.differs(recorded.Type)) {
			return true
		}
	}
	// A conversion to an interface uses methods without naming them.
	return slices.ContainsFunc(walk.methods, func(method *types.Func) bool { return walk.asked[method.Name()] && c.objectDiffers(method) })
}

func (c *contrast) dependsOnSize(recorded types.TypeAndValue) bool {
	basic, ok := recorded.Type.Underlying().(*types.Basic)
	if !c.hasOtherSizes || !ok || recorded.Value == nil || !slices.Contains([]types.BasicKind{types.Int, types.Uint, types.Uintptr}, basic.Kind()) {
		return false
	}
	value, isExact := constant.Int64Val(constant.ToInt(recorded.Value))
	return !isExact || value < math.MinInt32 || value > math.MaxInt32
}

func (c *contrast) objectDiffers(object types.Object) bool {
	if object == nil || object.Pkg() == nil {
		return false
	}
	if object.Pkg() == types.Unsafe {
		return c.hasOtherSizes && object.Name() != "Pointer"
	}
	if object.Parent() != nil && object.Parent() != object.Pkg().Scope() {
		name, isImport := object.(*types.PkgName)
		return isImport && name.Imported().Path() == "C"
	}
	known, ok := c.objects[object]
	if !ok {
		c.objects[object] = false
		at := c.host.Declaration(object)
		known = at != nil && (c.isMissing(at.Path) || c.definitionDiffers(object))
		c.objects[object] = known
	}
	return known
}

// definitionDiffers follows what takes its value or its type from another name: `const O_RDONLY = syscall.O_RDONLY`.
func (c *contrast) definitionDiffers(object types.Object) bool {
	switch object.Type().Underlying().(type) {
	case *types.Basic, *types.Array:
	default:
		return false
	}
	if object.Parent() == nil {
		return false
	}
	d := c.host.DeclOf(object)
	if d == nil {
		return false
	}
	general, _ := d.Node.(*ast.GenDecl)
	if general == nil {
		return false
	}
	var definition ast.Spec
	for _, spec := range general.Specs {
		values, isValue := spec.(*ast.ValueSpec)
		if !isValue || len(values.Values) > 0 || values.Type != nil {
			definition = spec
		}
		if c.host.SpanOf(spec).Contains(*c.host.Declaration(object)) {
			break
		}
	}
	return definition != nil && c.differsWithin(d, definition)
}

// A typeWalk looks at the named types in other types, but not into their fields, which count where they are selected.
type typeWalk struct {
	*contrast
	seen map[types.Type]bool
	// asked is the methods of the interfaces that were met, and methods those of the other types.
	asked   map[string]bool
	methods []*types.Func
}

func (w *typeWalk) differs(t types.Type) bool {
	if t == nil || w.seen[t] {
		return false
	}
	w.seen[t] = true
	if contract, ok := t.Underlying().(*types.Interface); ok {
		for method := range contract.Methods() {
			w.asked[method.Name()] = true
		}
	}
	switch t := t.(type) {
	case *types.Alias:
		return w.objectDiffers(t.Obj()) || w.differs(t.Rhs())
	case *types.Named:
		w.methods = slices.AppendSeq(w.methods, t.Origin().Methods())
		return w.objectDiffers(t.Obj()) || slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), w.differs)
	case *types.Map:
		return w.differs(t.Key()) || w.differs(t.Elem())
	case interface{ Elem() types.Type }:
		return w.differs(t.Elem())
	case *types.Signature:
		return w.differs(t.Params()) || w.differs(t.Results())
	case *types.Tuple:
		return slices.ContainsFunc(slices.Collect(t.Variables()), func(v *types.Var) bool { return w.differs(v.Type()) })
	}
	return false
}

// withoutAlike leaves out the declarations that are known from the host.
func (p *Program) withoutAlike(extents []extent) []extent {
	c := p.host.contrastWith(p.graph.config.Env, p.graph.config.Tags)
	isOnHost := func(file string) bool { _, ok := p.host.UnitOf(file); return ok }
	for i, e := range extents {
		e.files = keep(e.files, func(file string) bool { return !isOnHost(file) })
		e.sites = keep(e.sites, func(s site) bool {
			s.unit, _ = p.host.UnitOf(s.path)
			return !isOnHost(s.path) || c.differs(s.check())
		})
		e.tidy()
		extents[i] = e
	}
	return keep(extents, func(e extent) bool { return len(e.files) > 0 })
}

// DiffersOn tells for each target whether what is under review here can check otherwise there.
func (p *Program) DiffersOn(targets []Target) []bool {
	if p.scope == nil || len(p.scope.Modules) > 0 {
		return slices.Repeat([]bool{true}, len(targets))
	}
	return p.differsOn(targets, p.affected(), p.scope.Dirs)
}

func (p *Program) differsOn(targets []Target, change affected, wholeDirs []string) []bool {
	// A caller that only the target compiles can be affected by a body.
	names := slices.Clone(change.names)
	var decls []*Decl
	for _, e := range change.extents {
		for _, d := range checkAll(e.sites) {
			name := nameOf(d.Node)
			names, decls = append(names, name[strings.LastIndexByte(name, '.')+1:]), append(decls, d)
		}
	}
	for file, other := range change.others {
		// A file that is gone, or has another build line, may have left any target.
		if other != nil && !bytes.Equal(constraintsOf(other.bytes()), constraintsOf(p.source(file).bytes())) {
			wholeDirs = append(slices.Clip(wholeDirs), path.Dir(file))
		}
	}
	return Parallel(targets, func(target Target) bool {
		c := p.contrastWith(target.Env, target.Tags)
		isAffected := func(file string) bool {
			words := p.source(file).words()
			_, isChanged := change.others[file]
			return (isChanged || slices.ContainsFunc(names, func(name string) bool { return words[name] != nil })) && c.compiles(c.there, file)
		}
		hasAffectedFile := func(dir string) bool {
			files, isListed := p.leftOut()[dir]
			return !isListed || slices.Contains(wholeDirs, dir) || slices.ContainsFunc(files, isAffected)
		}
		return slices.ContainsFunc(target.Dirs, hasAffectedFile) || slices.ContainsFunc(decls, func(d *Decl) bool {
			return slices.Contains(target.Dirs, d.Unit.Dir()) && !c.isMissing(p.SpanOf(d.Node).Path) && c.differs(d)
		})
	})
}

// findLeftOut gives, for each listed directory of the repository, the Go files that this target does not compile.
func (p *Program) findLeftOut() map[string][]string {
	files := map[string][]string{}
	for _, n := range p.graph.listed {
		if n.inRepository() && n.ForTest == "" {
			files[n.dir] = nil
			for _, name := range n.IgnoredGoFiles {
				files[n.dir] = append(files[n.dir], path.Join(n.dir, name))
			}
		}
	}
	return files
}
