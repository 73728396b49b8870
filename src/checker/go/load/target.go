package load

import (
	"bytes"
	"fmt"
	"go/build"
	"go/token"
	"go/types"
	"io"
	"path"
	"slices"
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
	missing       Memo[string, bool]
}

func (p *Program) contrastWith(env map[string]string, tags []string) *contrast {
	c := &contrast{host: p}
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
	return matches && (context.CgoEnabled || !importsC(c.host.source(file).bytes()))
}

// isMissing is true for a file that the host compiles and the target does not.
func (c *contrast) isMissing(file string) bool {
	return c.missing.Get(file, func() bool { return c.compiles(c.here, file) && !c.compiles(c.there, file) })
}

// differs is asked only about a declaration that both compile.
func (c *contrast) differs(d *Decl) bool {
	uses := d.footprint()
	return uses.usesC || (uses.hasWordSize && c.hasOtherSizes) || slices.ContainsFunc(uses.files, c.isMissing)
}

// withoutAlike leaves out the declarations that are known from the host.
func (p *Program) withoutAlike(extents []extent) []extent {
	c := p.host.contrastWith(p.graph.config.Env, p.graph.config.Tags)
	for i, e := range extents {
		e.files = keep(e.files, func(file string) bool { return !p.isOnHost(file) })
		e.sites = keep(e.sites, func(s site) bool {
			return !p.isOnHost(s.path) || c.differs(s.onHost())
		})
		e.tidy()
		extents[i] = e
	}
	return keep(extents, func(e extent) bool { return len(e.files) > 0 })
}

func (p *Program) isOnHost(file string) bool {
	if p.host == nil {
		return false
	}
	_, ok := p.host.UnitOf(file)
	return ok
}

func (s site) onHost() *Decl {
	s.unit, _ = s.unit.program.host.UnitOf(s.path)
	return s.check()
}

// ownFiles is the repository's among the files of its footprint.
func (d *Decl) ownFiles() []string {
	return keep(d.footprint().files, func(file string) bool {
		u, ok := d.Unit.program.UnitOf(file)
		return ok && u.InRepository()
	})
}

// flowsAsOnHost is true if a declaration uses the same code of the repository there. Another word size or another
// system's library can keep it from compiling, but brings no other values to it.
func (s site) flowsAsOnHost() bool {
	return s.unit.program.isOnHost(s.path) && slices.Equal(s.onHost().ownFiles(), s.check().ownFiles())
}

// isUsedOffHost is true if a file that the host lacks mentions a declaration of a package.
func (p *Program) isUsedOffHost(u Unit, name string) bool {
	word := identifierOf(name)
	return slices.ContainsFunc(p.links().repository, func(user Unit) bool {
		return (user == u || token.IsExported(word)) && slices.ContainsFunc(user.node.files, func(file string) bool {
			return !p.isOnHost(file) && p.source(file).words()[word] != nil
		})
	})
}

// Variant names a declaration together with the code that it uses. Two targets that give it one name give it one flow.
func (d *Decl) Variant() string { return fmt.Sprint(d.Unit.program.SpanOf(d.Node), d.ownFiles()) }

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
			names, decls = append(names, identifierOf(nameOf(d.Node))), append(decls, d)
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
