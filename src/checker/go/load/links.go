package load

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"sync"
)

// links is the import graph of one program, as its edited files have it, with every cycle cut.
type links struct {
	program    *Program
	repository []Unit
	byPath     map[string]Unit
	byFile     map[string]Unit
	// reviewedCycles is the cycles that the packages under review lead to.
	reviewedCycles [][]*node

	linkAll sync.Once
	mutex   sync.Mutex
	// Each cycle starts with the package whose import of the second was cut.
	cycles    [][]*node
	linked    map[*node]*link
	importers map[string][]*node // by import path
	users     Memo[string, map[*node]bool]
}

type link struct {
	imports map[string]*node
	// key stands for all that decides the result of checking the package's declarations.
	key      digest
	needsCgo bool
}

func (p *Program) link() *links {
	l := &links{
		program:   p,
		byPath:    map[string]Unit{},
		byFile:    map[string]Unit{},
		linked:    map[*node]*link{},
		importers: map[string][]*node{},
	}
	var paths []string
	for _, n := range p.graph.listed {
		known, seen := l.byPath[n.path()]
		withOwnTests := n.ForTest == n.path()
		if len(n.files) == 0 {
			continue
		}
		if !seen {
			paths = append(paths, n.path())
		}
		if !seen || withOwnTests || (n.ForTest == "" && known.node.ForTest != n.path()) {
			l.byPath[n.path()] = Unit{p, n}
		}
	}
	for _, path := range paths {
		u := l.byPath[path]
		for _, file := range u.node.files {
			l.byFile[file] = u
		}
		if u.InRepository() {
			l.repository = append(l.repository, u)
		}
	}
	l.add(among(l.repository, p.review))
	l.reviewedCycles = slices.Clone(l.cycles)
	return l
}

// add links some packages in their order, which decides where a cycle is cut. Any other is linked when it is needed.
func (l *links) add(units []Unit) {
	Parallel(units, func(u Unit) []digest {
		return Parallel(u.node.files, func(file string) digest { return l.program.source(file).outlineHash() })
	})
	for _, u := range units {
		if proper, ok := l.program.graph.nodes.Load(u.Path()); ok {
			l.of(proper.(*node))
		}
		l.of(u.node)
	}
}

// ownBelow gives a package and the repository's packages that it imports, directly or not.
func (l *links) ownBelow(n *node) []*node {
	found, seen := []*node{n}, map[*node]bool{n: true}
	for next := 0; next < len(found); next++ {
		for _, imported := range l.of(found[next]).imports {
			if imported != nil && imported.inRepository() && !seen[imported] {
				seen[imported], found = true, append(found, imported)
			}
		}
	}
	return found
}

func (l *links) of(n *node) *link {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.visit(n, nil)
}

func (l *links) visit(n *node, stack []*node) *link {
	if done, ok := l.linked[n]; ok {
		return done
	}
	stack = append(stack, n)
	result := &link{imports: map[string]*node{}, needsCgo: len(n.CgoFiles) > 0 && n.Module != nil}
	hash := sha256.New()
	fmt.Fprintln(hash, n.ID, n.Dir, n.files, n.Module)
	for _, path := range l.importPaths(n) {
		imported := l.program.graph.resolve(n, path)
		if imported == nil {
			continue
		}
		if at := slices.Index(stack, imported); at >= 0 {
			l.cycles = append(l.cycles, append([]*node{n}, stack[at:len(stack)-1]...))
			result.imports[path] = nil
			continue
		}
		below := l.visit(imported, stack)
		result.imports[path] = imported
		result.needsCgo = result.needsCgo || below.needsCgo
		l.importers[imported.path()] = append(l.importers[imported.path()], n)
		hash.Write(below.key[:])
	}
	if l.program.mayBeEdited(n) {
		for _, file := range n.files {
			outline := l.program.source(file).outlineHash()
			hash.Write(outline[:])
		}
	}
	result.key = digest(hash.Sum(nil))
	l.linked[n] = result
	return result
}

// mayBeEdited is true for a package whose files another revision can replace. That includes vendored ones.
func (p *Program) mayBeEdited(n *node) bool {
	return n.inRepository() || slices.ContainsFunc(n.files, func(file string) bool { return p.overlay[file] != nil })
}

// importPaths gives a package's imports as they are written.
func (l *links) importPaths(n *node) []string {
	var paths []string
	if l.program.mayBeEdited(n) {
		for _, file := range n.files {
			paths = append(paths, l.program.source(file).imports()...)
		}
	} else {
		paths = slices.Clone(n.Imports)
		for written, id := range n.ImportMap {
			if at := slices.Index(paths, id); at >= 0 {
				paths[at] = written
			}
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func (g *graph) resolve(importer *node, path string) *node {
	if id, ok := importer.ImportMap[path]; ok {
		return g.node(id)
	}
	if forTest, ok := g.nodes.Load(path + " [" + importer.ForTest + ".test]"); ok {
		return forTest.(*node)
	}
	imported := g.node(path)
	_, hasOwnTests := g.nodes.Load(importer.ForTest + " [" + importer.ForTest + ".test]")
	if imported == nil || !hasOwnTests || !g.dependsOn(imported, importer.ForTest) {
		return imported
	}
	// An edit has added this import to a test. Go would compile it again, on the tested package with its test files.
	variant := *imported
	variant.ID, variant.ForTest, variant.ImportMap = path+" ["+importer.ForTest+".test]", importer.ForTest, nil
	stored, _ := g.nodes.LoadOrStore(variant.ID, &variant)
	return stored.(*node)
}

func (g *graph) dependsOn(n *node, id string) bool {
	return g.dependencies.Get(n, func() map[string]bool {
		found := map[string]bool{}
		for waiting := []*node{n}; len(waiting) > 0; waiting = waiting[1:] {
			for _, imported := range waiting[0].Imports {
				if below, ok := g.nodes.Load(imported); ok && !found[imported] && below.(*node).Module != nil {
					found[imported] = true
					waiting = append(waiting, below.(*node))
				}
			}
		}
		return found
	})[id]
}

// importersOf gives the packages that depend on one, directly or not.
func (l *links) importersOf(path string) map[*node]bool {
	return l.users.Get(path, func() map[*node]bool {
		l.linkAll.Do(func() { l.add(l.repository) })
		l.mutex.Lock()
		defer l.mutex.Unlock()
		found := map[*node]bool{}
		for waiting := slices.Clone(l.importers[path]); len(waiting) > 0; waiting = waiting[1:] {
			if n := waiting[0]; !found[n] {
				found[n] = true
				// A test's imports do not reach those who import the package.
				if n.ForTest == "" {
					waiting = append(waiting, l.importers[n.path()]...)
				}
			}
		}
		return found
	})
}
