package load

import (
	"go/ast"
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"
)

// symbols is a set of package-level names, by the import path of their package.
type symbols map[string]map[string]bool

// add tells whether the name is new in the set.
func (s symbols) add(pkg, name string) bool {
	// No code can refer to these two.
	if name == "_" || name == "init" || s[pkg][name] {
		return false
	}
	if s[pkg] == nil {
		s[pkg] = map[string]bool{}
	}
	s[pkg][name] = true
	return true
}

// A declarationGraph has an edge from each package-level name to every name in its headings. It is made from the
// files of all targets, without types. The package's documentation says why that is enough.
type declarationGraph struct {
	program *Program
	// files and importers go by a package's import path.
	files     map[string][]*source
	importers map[string][]importer
}

// An importer is one file's import of a package.
type importer struct {
	source    *source
	qualifier string
}

// newDeclarationGraph covers the directories that a change can reach, and those of the repository that they import.
func (p *Program) newDeclarationGraph() *declarationGraph {
	g := &declarationGraph{p, map[string][]*source{}, map[string][]importer{}}
	seen := map[string]bool{}
	for dirs := p.reach(); len(dirs) > 0; {
		var files, imported []string
		for _, dir := range dirs {
			if !seen[dir] {
				seen[dir], files = true, append(files, p.directories().files[dir]...)
			}
		}
		for i, imports := range Parallel(files, func(file string) fileImports { return p.importsOf(p.source(file)) }) {
			src := p.source(files[i])
			pkg := p.packageOf(src)
			g.files[pkg] = append(g.files[pkg], src)
			for _, one := range imports {
				g.importers[one.path] = append(g.importers[one.path], importer{src, one.qualifier})
				if dir, ok := p.directories().byImportPath[one.path]; ok {
					imported = append(imported, dir)
				}
			}
		}
		dirs = imported
	}
	return g
}

// dependents gives the names that these headings are a part of, and every name whose heading leads to one of them.
func (g *declarationGraph) dependents(changed []heading) symbols { return g.closure(changed, nil) }

// embodiers is dependents, less those that only refer to a defined type. Whoever asks must look at each expression's
// type as well, since a body can get at such a type without any of these names.
func (g *declarationGraph) embodiers(changed []heading) symbols {
	defined := map[string]map[string]bool{}
	return g.closure(changed, func(pkg, name string) bool {
		if defined[pkg] == nil {
			defined[pkg] = g.definedTypes(pkg)
		}
		return defined[pkg][name]
	})
}

// definedTypes gives the names that no file of a package declares as anything but a defined type.
func (g *declarationGraph) definedTypes(pkg string) map[string]bool {
	isDefined := map[string]bool{}
	for _, src := range g.files[pkg] {
		for _, h := range keep(src.headings(), func(h heading) bool { return h.method == "" }) {
			_, isType := h.spec.(*ast.TypeSpec)
			for _, name := range h.names {
				soFar, isKnown := isDefined[name]
				isDefined[name] = isType && !h.isAlias() && (soFar || !isKnown)
			}
		}
	}
	return isDefined
}

// closure follows every edge, except that from a name which keeps its identity it goes only to its embodiers.
func (g *declarationGraph) closure(changed []heading, keepsIdentity func(pkg, name string) bool) symbols {
	found, waiting, waitingTypes, aliases := symbols{}, symbols{}, symbols{}, map[string]map[string][]reference{}
	byPackage := map[string][]heading{}
	for _, h := range changed {
		pkg := g.program.packageOf(h.source)
		byPackage[pkg] = append(byPackage[pkg], h)
	}
	var reach func(pkg string, names ...string)
	reach = func(pkg string, names ...string) {
		if aliases[pkg] == nil {
			aliases[pkg] = g.aliasesWithMethods(pkg, byPackage[pkg])
		}
		for _, name := range names {
			if !found.add(pkg, name) {
				continue
			}
			if keepsIdentity != nil && keepsIdentity(pkg, name) {
				waitingTypes.add(pkg, name)
			} else {
				waiting.add(pkg, name)
			}
			for _, target := range aliases[pkg][name] {
				reach(pkg, target.name)
			}
		}
	}
	for pkg, headings := range byPackage {
		for _, h := range headings {
			reach(pkg, h.names...)
		}
	}
	follow := func(batch symbols, index func(*source) func() map[reference][]*heading) {
		for _, src := range g.usersOf(batch) {
			for _, h := range entriesFor(g.program, src, index(src), batch) {
				reach(g.program.packageOf(src), h.names...)
			}
		}
	}
	for len(waiting)+len(waitingTypes) > 0 {
		names, typeNames := waiting, waitingTypes
		waiting, waitingTypes = symbols{}, symbols{}
		follow(names, func(src *source) func() map[reference][]*heading { return src.mentioners })
		follow(typeNames, func(src *source) func() map[reference][]*heading { return src.embodiers })
	}
	return found
}

// aliasesWithMethods gives what each such alias stands for or stood for. Its methods belong to that type.
func (g *declarationGraph) aliasesWithMethods(pkg string, changed []heading) map[string][]reference {
	targets, receivers := map[string][]reference{}, map[string]bool{}
	for _, headings := range append(Parallel(g.files[pkg], func(src *source) []heading { return src.headings() }), changed) {
		for _, h := range headings {
			if h.isAlias() {
				targets[h.names[0]] = append(targets[h.names[0]], h.mentions...)
			} else if h.method != "" {
				receivers[h.names[0]] = true
			}
		}
	}
	found := map[string][]reference{}
	for waiting := slices.Collect(maps.Keys(receivers)); len(waiting) > 0; waiting = waiting[1:] {
		if name := waiting[0]; found[name] == nil && targets[name] != nil {
			found[name] = targets[name]
			for _, target := range targets[name] {
				waiting = append(waiting, target.name)
			}
		}
	}
	return found
}

// mentions gives, for each file, the offsets at which one of these names may be meant.
func (g *declarationGraph) mentions(of symbols) map[string][]int32 {
	files, found := g.usersOf(of), map[string][]int32{}
	for i, offsets := range Parallel(files, func(src *source) []int32 { return g.program.mentionsIn(src, of) }) {
		if len(offsets) > 0 {
			found[files[i].path] = offsets
		}
	}
	return found
}

func (p *Program) mentionsIn(src *source, of symbols) []int32 {
	return entriesFor(p, src, src.references, of)
}

// usersOf gives the files that can write some of these names.
func (g *declarationGraph) usersOf(of symbols) []*source {
	users := map[*source]bool{}
	for pkg, names := range of {
		for _, src := range g.files[pkg] {
			users[src] = true
		}
		if slices.ContainsFunc(slices.Collect(maps.Keys(names)), token.IsExported) {
			for _, user := range g.importers[pkg] {
				users[user.source] = true
			}
		}
	}
	return slices.Collect(maps.Keys(users))
}

// entriesFor looks names up in an index of one file, in each way that the file can write them.
func entriesFor[T any](p *Program, src *source, index func() map[reference][]T, of symbols) (found []T) {
	for _, one := range append(p.importsOf(src), fileImport{".", p.packageOf(src)}) {
		if names := of[one.path]; names != nil {
			found = append(found, matching(index(), strings.TrimPrefix(one.qualifier, "."), names)...)
		}
	}
	return found
}

// matching joins the entries of a file's index for some names. It goes through the smaller of the two maps.
func matching[T any](index map[reference][]T, qualifier string, names map[string]bool) (found []T) {
	if len(names) < len(index) {
		for name := range names {
			found = append(found, index[reference{qualifier, name}]...)
		}
		return found
	}
	for written, entries := range index {
		if written.qualifier == qualifier && names[written.name] {
			found = append(found, entries...)
		}
	}
	return found
}

// packageOf gives the import path of a file's package, also for a file that this target leaves out.
func (p *Program) packageOf(src *source) string {
	importPath := p.directories().importPaths[path.Dir(src.path)]
	if isTestFile(src.path) && strings.HasSuffix(src.packageName(), "_test") && p.PackageName(importPath) != src.packageName() {
		return importPath + "_test"
	}
	return importPath
}

// A fileImport has no qualifier if it takes the name of a package that is not listed.
type fileImport struct{ qualifier, path string }

type fileImports []fileImport

// importsOf lists no further package, so it is cheap for the files of other targets and revisions.
func (p *Program) importsOf(src *source) (imports fileImports) {
	for _, spec := range src.importSpecs() {
		imports = append(imports, p.importOf(spec))
	}
	return imports
}

func (p *Program) importOf(spec *ast.ImportSpec) fileImport {
	one := fileImport{path: ImportPath(spec)}
	if spec.Name != nil {
		one.qualifier = spec.Name.Name
	} else if listed, ok := p.graph.nodes.Load(one.path); ok {
		one.qualifier = listed.(*node).Name
	} else if one.path == "C" {
		one.qualifier = "C"
	}
	return one
}

// behind spells the packages that some references may lead to.
func (imports fileImports) behind(references []reference) string {
	var paths []string
	for _, one := range imports {
		leadsThere := func(r reference) bool {
			return one.qualifier == "." || (r.qualifier != "" && (one.qualifier == r.qualifier || one.qualifier == ""))
		}
		if slices.ContainsFunc(references, leadsThere) {
			paths = append(paths, one.qualifier+" "+one.path+"\n")
		}
	}
	slices.Sort(paths)
	return strings.Join(paths, "")
}
