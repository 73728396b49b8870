package load

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"path"
	"slices"
)

// A Target is a further one of a module, beside the host.
type Target struct {
	Env  map[string]string
	Tags []string
	Dirs []string
}

// A contrast tells which of the host's declarations can check otherwise on another target.
// It is not safe for concurrent use.
type contrast struct {
	host          *Program
	here, there   platform
	hasOtherSizes bool
	missing       Memo[string, bool]
	mentions      Memo[string, []int32]
	named         map[types.Type]bool
}

func (p *Program) contrastWith(env map[string]string, tags []string) *contrast {
	c := &contrast{host: p, here: platformOf(p.graph.config.Env, p.graph.config.Tags), there: platformOf(env, tags), named: map[types.Type]bool{}}
	word := types.Typ[types.Int]
	sizes := types.SizesFor("gc", c.there.goarch)
	c.hasOtherSizes = sizes == nil || sizes.Sizeof(word) != p.Sizes.Sizeof(word)
	return c
}

// usesDiffering is true if a declaration names, or has a value of, something that the repository declares otherwise there.
func (c *contrast) usesDiffering(d *Decl) bool {
	declaring := cmp.Or(c.host.declaresAs, c.host)
	differing := declaring.contrasts.Get(c.there, func() symbols { return c.differingSymbols(declaring.declarationGraph()) })
	if len(differing) == 0 {
		return false
	}
	at := d.Unit.program.SpanOf(d.Node)
	mentions := c.mentions.Get(at.Path, func() []int32 { return c.host.mentionsIn(c.host.source(at.Path), differing) })
	if slices.ContainsFunc(mentions, func(offset int32) bool { return at.Start <= int(offset) && int(offset) < at.End }) {
		return true
	}
	for _, recorded := range d.Info.Types {
		if differing.areNamedBy(recorded.Type, c.named) {
			return true
		}
	}
	return false
}

// differingSymbols treats the target as a change: the host's own files are taken out, and the target's are put in.
func (c *contrast) differingSymbols(g *declarationGraph) symbols {
	var headings []heading
	for _, files := range g.files {
		here := keep(files, func(src *source) bool { return c.here.compiles(src) && !c.there.compiles(src) })
		there := keep(files, func(src *source) bool { return c.there.compiles(src) && !c.here.compiles(src) })
		headings = append(headings, c.host.differingHeadings(here, there, func(src *source) string { return fmt.Sprint(isTestFile(src.path)) })...)
	}
	return g.embodiers(headings)
}

// isMissing is true for a file that the host compiles and the target does not.
func (c *contrast) isMissing(file string) bool {
	return c.missing.Get(file, func() bool { return c.here.compiles(c.host.source(file)) && !c.there.compiles(c.host.source(file)) })
}

// differs is asked only about a declaration that both compile.
func (c *contrast) differs(d *Decl) bool {
	if c.usesDiffering(d) {
		return true
	}
	// Both targets declare alike all that it uses of the repository. If none of that changed, neither did its result.
	if c.host.scope != nil && !c.host.usesChange()[d] {
		return false
	}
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
	return p.differsOn(targets, p.affected(), p.extentsIn(p.Targets()))
}

// differsOn takes a change, and the host's declarations that it affects.
func (p *Program) differsOn(targets []Target, change affected, extents []extent) []bool {
	if len(targets) == 0 {
		return nil
	}
	var decls []*Decl
	// An edited body can bring a warning to a caller that only the target compiles.
	var edited []string
	for _, e := range extents {
		for i, d := range checkAll(e.sites) {
			if decls = append(decls, d); slices.Contains(change.files[e.sites[i].path].edited, e.sites[i].index) {
				edited = append(edited, identifierOf(nameOf(d.Node)))
			}
		}
	}
	// A file with another build line may have left any target.
	regrouped := map[string]bool{}
	for file, other := range change.others {
		if other != nil && other.constraints() != p.source(file).constraints() {
			regrouped[path.Dir(file)] = true
		}
	}
	return Parallel(targets, func(target Target) bool {
		c := p.contrastWith(target.Env, target.Tags)
		isAffected := func(file string) bool {
			calls := func(name string) bool { return p.source(file).words()[name] != nil }
			return (change.files[file] != nil || slices.ContainsFunc(edited, calls)) && c.there.compiles(p.source(file))
		}
		hasAffectedFile := func(dir string) bool {
			isKnown := p.directories().files[dir] != nil && slices.Contains(p.reach(), dir)
			return !isKnown || regrouped[dir] || slices.ContainsFunc(p.leftOut(dir), isAffected)
		}
		return slices.ContainsFunc(target.Dirs, hasAffectedFile) || slices.ContainsFunc(decls, func(d *Decl) bool {
			return slices.Contains(target.Dirs, d.Unit.Dir()) && !c.isMissing(p.SpanOf(d.Node).Path) && c.differs(d)
		})
	})
}
