package load

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"typemend/checker/wire"
)

// A Config says what to load. Its paths are relative to the root.
type Config struct {
	Module string
	// Dirs are listed with their tests and dependencies, and are all that is known. Review is those whose errors count.
	Dirs   []string
	Review []string
	Env    map[string]string
	Tags   []string
	RunCgo bool
	// Overlay replaces files. A nil content removes one.
	Overlay map[string][]byte
	Scope   *Scope
	// ChecksWhole has each package under review checked in one piece for its errors, whatever the scope.
	ChecksWhole bool
}

// A Program is one revision of a module on one target. Its packages are checked when first asked for.
type Program struct {
	*Session
	Sizes types.Sizes

	graph       *graph
	review      []string
	scope       *Scope
	checksWhole bool
	overlay     map[string]*source
	// edited is the overlay's paths, with those that it removes.
	edited []string
	// checked is shared with the programs that are loaded from the same one. A trial only reads its parent's.
	checked, inherited *results
	// parent is what a trial edits. declaresAs is that too, if only bodies change and the imports that they use.
	parent, declaresAs *Program
	edits              map[string][]Edit

	// host is the same revision on the host, if this is a further target. Only what differs from it is reviewed.
	host *Program

	// lookedAtImporters is set once an answer could have been another with more importers loaded.
	lookedAtImporters atomic.Bool

	affected         func() affected
	declarationGraph func() *declarationGraph
	contrasts        Memo[platform, symbols]
	decls            Memo[site, *Decl]
	words            Memo[*node, []map[string][]int32]
	inChangedModule  Memo[*node, bool]
	footprints       footprints
	links            func() *links
	touched          func() []Touched
	usesChange       func() map[*Decl]bool
	reviewed         func() []*Decl
	errors           func() []*Error
}

// Load lists the packages. What an edit leaves alone is shared with `like`. That and `host` may be nil.
func (s *Session) Load(config Config, like, host *Program) (*Program, error) {
	checksWhole := config.ChecksWhole
	config.ChecksWhole = false // It has no bearing on the listing.
	g, err := s.graphFor(config)
	if err != nil {
		return nil, err
	}
	p := &Program{Session: s, graph: g, review: config.Review, scope: config.Scope, checksWhole: checksWhole, host: host, overlay: map[string]*source{}}
	p.Sizes = types.SizesFor("gc", cmp.Or(config.Env["GOARCH"], runtime.GOARCH))
	p.checked = new(results)
	if like != nil {
		p.checked = like.checked
	}
	for path, content := range config.Overlay {
		p.edited = append(p.edited, path)
		if content != nil {
			p.overlay[path] = s.editedSource(path, content)
		}
	}
	p.init()
	return p, nil
}

func (p *Program) init() {
	p.links = sync.OnceValue(p.link)
	p.affected = sync.OnceValue(func() affected { return p.affectedBy(p.otherSide(), *p.scope) })
	p.declarationGraph = sync.OnceValue(p.newDeclarationGraph)
	p.reviewed = sync.OnceValue(p.findReviewed)
	p.usesChange = sync.OnceValue(p.findUsersOfChange)
	p.touched = sync.OnceValue(p.findTouched)
	p.errors = sync.OnceValue(p.collectErrors)
}

func (p *Program) source(path string) *source {
	if edited, ok := p.overlay[path]; ok {
		return edited
	}
	return p.diskSource(path)
}

// Text is the source in a span.
func (p *Program) Text(at wire.Span) string {
	content := p.source(at.Path).bytes()
	return string(content[min(at.Start, len(content)):min(at.End, len(content))])
}

// A Unit is a package that can be checked with its bodies: together with its own tests, if they are loaded.
type Unit struct {
	program *Program
	node    *node
}

func (u Unit) Path() string       { return u.node.path() }
func (u Unit) UsesCgo() bool      { return len(u.node.CgoFiles) > 0 }
func (u Unit) Dir() string        { return u.node.dir }
func (u Unit) InRepository() bool { return u.node.inRepository() }

// PackageClauses is the package's name in each of its files.
func (u Unit) PackageClauses() (names []wire.Span) {
	for _, path := range u.node.files {
		names = append(names, u.program.SpanOf(u.program.source(path).declarations().file.Name))
	}
	return names
}

// Imported is the packages that this one imports, as its own code sees them.
func (u Unit) Imported() []*types.Package { return slices.Clone(u.program.universe(u.node).imported) }

// Imports gives the import paths in a loaded package.
func (p *Program) Imports(path string) []string {
	if u, ok := p.Unit(path); ok {
		return p.links().importPaths(u.node)
	}
	return nil
}

// Repository is the loaded packages of the repository, dependencies first. An external test is one of its own.
func (p *Program) Repository() []Unit {
	p.lookedAtImporters.Store(true)
	return p.links().repository
}

// Targets is the packages under review.
func (p *Program) Targets() []Unit { return among(p.links().repository, p.review) }

func among(units []Unit, dirs []string) []Unit {
	wanted := map[string]bool{}
	for _, dir := range dirs {
		wanted[dir] = true
	}
	return keep(units, func(u Unit) bool { return wanted[u.Dir()] })
}

// Unit finds a loaded package by its import path.
func (p *Program) Unit(path string) (Unit, bool) {
	u, ok := p.links().byPath[path]
	return u, ok
}

// UnitOf finds the package of a file.
func (p *Program) UnitOf(file string) (Unit, bool) {
	u, ok := p.links().byFile[file]
	return u, ok
}

// Users is the repository's packages that can refer to something of this package: itself and, if that
// is exported, all that import it, directly or not.
func (p *Program) Users(path string, exported bool) []Unit {
	if !exported {
		return keep(p.links().repository, func(u Unit) bool { return u.Path() == path })
	}
	return keep(p.Repository(), func(u Unit) bool { return u.Path() == path || p.links().importersOf(path)[u.node] })
}

// WouldCycle is true if a package cannot import another because that one already depends on it.
func (p *Program) WouldCycle(importer, imported string) bool {
	n := p.graph.node(imported)
	return n != nil && p.links().importersOf(importer)[n]
}

// PackageName is the name that a package declares, or empty if there is no such package.
func (p *Program) PackageName(path string) string {
	if n := p.graph.node(path); n != nil {
		return n.Name
	}
	return ""
}

// Span gives a range of any check of this program in the bytes of this program's files.
func (p *Program) Span(start, end token.Pos) wire.Span {
	file := p.Fset.File(start)
	found, ok := p.origins.Load(file)
	if !ok {
		return wire.Span{}
	}
	from := found.(origin)
	at := wire.Span{Path: from.path, Start: file.Offset(start), End: file.Offset(max(start, end))}
	if edits := p.edits[from.path]; from.isOutline && edits != nil && p.declaresAs != nil && !p.source(from.path).isOutlinedIn(file) {
		// A trial shares its parent's declarations even if a new import has moved them.
		return moved(p.parent.Span(start, end), edits)
	}
	if from.isOutline {
		outline := p.source(from.path).outline()
		at.Start, at.End = outline.fileOffset(at.Start), max(outline.fileOffset(at.Start), outline.fileOffset(at.End-1)+1)
	}
	return at
}

func (p *Program) SpanOf(node ast.Node) wire.Span { return p.Span(node.Pos(), node.End()) }

// Declaration is the span of an object's name, or nil for what Go predeclares.
func (p *Program) Declaration(object types.Object) *wire.Span {
	at := p.Span(object.Pos(), object.Pos()+token.Pos(len(object.Name())))
	if at.Path == "" {
		return nil
	}
	return &at
}

// A Summary says what became of one directory under review.
type Summary struct {
	ImportPath string `json:"importPath"`
	Dir        string `json:"dir"`
	// Buildable is false for a directory with only tests.
	Buildable bool `json:"buildable"`
	// CgoFailure says why its C names could not be checked.
	CgoFailure string `json:"cgoFailure,omitempty"`
	// NeedsCgo is true if it or a dependency outside the standard library has cgo files.
	NeedsCgo bool `json:"needsCgo"`
}

func (p *Program) Summaries() []Summary {
	hasFiles := map[string]bool{}
	for _, u := range p.Targets() {
		hasFiles[u.Dir()] = true
	}
	var summaries []Summary
	for _, n := range p.graph.listed {
		if n.ForTest != "" || !hasFiles[n.dir] {
			continue
		}
		summaries = append(summaries, Summary{
			ImportPath: n.ID,
			Dir:        n.dir,
			Buildable:  len(n.files) > 0,
			CgoFailure: p.graph.runCgo(n).failure,
			NeedsCgo:   p.links().of(n).needsCgo,
		})
	}
	return summaries
}

// Assembled gives the packages outside the standard library that have assembly files.
func (p *Program) Assembled() (paths []string) {
	for _, n := range p.graph.listed {
		if len(n.SFiles) > 0 && n.Module != nil && n.ForTest == "" {
			paths = append(paths, n.ID)
		}
	}
	return paths
}

func isTestFile(path string) bool { return strings.HasSuffix(path, "_test.go") }
