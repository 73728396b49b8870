package load

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"typemend/checker/wire"
)

// An Error keeps a package from compiling.
type Error struct {
	Code    string      `json:"code"`
	At      wire.Span   `json:"at"`
	Message string      `json:"message"`
	Related []wire.Note `json:"related"`
}

// Errors is those of the packages under review, in the order of their places.
func (p *Program) Errors() []*Error { return p.errors() }

func (p *Program) collectErrors() []*Error {
	targets := p.Targets()
	found := slices.Concat(Parallel(targets, p.errorsOf)...)
	found = append(p.withoutSyntaxCascade(found), p.cycleErrors(targets)...)
	order := func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.At.Path, b.At.Path), a.At.Start-b.At.Start, a.At.End-b.At.End, cmp.Compare(a.Code, b.Code))
	}
	slices.SortStableFunc(found, order)
	return slices.CompactFunc(found, func(a, b *Error) bool { return order(a, b) == 0 && a.Message == b.Message })
}

func (p *Program) errorsOf(u Unit) []*Error {
	pkg := u.Check()
	found := p.typeErrors(pkg)
	if u.node.ForTest == u.Path() && p.leansOnTests(pkg) {
		found = append(found, p.typeErrors(p.check(p.graph.node(u.Path()), withBodies))...)
	}
	parses := true
	for _, path := range u.node.files {
		syntax := p.source(path).whole()
		if syntax.failure == nil {
			found = append(found, p.importErrors(u.node, syntax.file)...)
			continue
		}
		parses = false
		at := wire.Span{Path: path, Start: syntax.failure.Pos.Offset, End: syntax.failure.Pos.Offset}
		found = slices.DeleteFunc(found, func(err *Error) bool { return err.At.Path == path })
		found = append(found, &Error{Code: "Syntax", At: at, Message: "syntax error: " + syntax.failure.Msg})
	}
	if parses && !slices.ContainsFunc(found, func(err *Error) bool { return err.Code == "MismatchedPkgName" }) {
		found = append(found, p.listingErrors(u.node)...)
	}
	return found
}

// leansOnTests is true if the package proper uses something that only its tests declare.
func (p *Program) leansOnTests(pkg *Package) bool {
	inTests := map[types.Object]bool{}
	inTest := func(name *ast.Ident) bool { return isTestFile(p.Fset.File(name.Pos()).Name()) }
	for name, object := range pkg.Info.Defs {
		if object != nil && (object.Parent() == nil || object.Parent() == pkg.Types.Scope()) && inTest(name) {
			inTests[object] = true
		}
	}
	for name, object := range pkg.Info.Uses {
		if inTests[object] && !inTest(name) {
			return true
		}
	}
	return false
}

func (p *Program) typeErrors(pkg *Package) []*Error {
	var found []*Error
	last := new(Error)
	for _, err := range pkg.TypeErrors {
		code, start, end := codeAndRange(err)
		at, message := p.Span(start, end), wire.InCgoSpelling(err.Msg)
		if note, continues := strings.CutPrefix(message, "\t"); continues {
			last.Related = append(last.Related, wire.Note{At: at, Message: note})
			continue
		}
		last = &Error{Code: code, At: at, Message: message}
		// go/types itself hides what follows from an invalid type, but only after a first error in the same package.
		followsOn := strings.Index(message, "invalid type") > 0 || strings.Index(message, "invalid operand") > 0
		if _, ours := p.UnitOf(at.Path); ours && !followsOn && code != "BrokenImport" && code != "UnusedImport" {
			found = append(found, last)
		}
	}
	return found
}

// importErrors gives a file's unused imports, and those that name no package and no module either.
func (p *Program) importErrors(n *node, file *ast.File) []*Error {
	var found []*Error
	for _, spec := range p.unusedImports(n, file) {
		found = append(found, &Error{Code: "UnusedImport", At: p.SpanOf(spec), Message: spec.Path.Value + " imported and not used"})
	}
	for _, spec := range file.Imports {
		path := ImportPath(spec)
		imported := p.graph.resolve(n, path)
		switch {
		case path == "C" || path == "unsafe":
		case imported == nil:
			found = append(found, &Error{Code: "BrokenImport", At: p.SpanOf(spec), Message: "could not import " + spec.Path.Value})
		case len(imported.files) == 0 && !isUnavailable(imported, n):
			message := "no non-test Go files in " + spec.Path.Value
			if isOwn(imported, n) && imported.Dir == "" {
				message = "this module has no package " + spec.Path.Value
			} else if imported.Error != nil {
				message = p.withoutRoot(imported.Error.Err)
			}
			found = append(found, &Error{Code: "BrokenImport", At: p.SpanOf(spec), Message: message})
		}
	}
	return found
}

// isUnavailable is true for a package of another module that could not be had. That is no mistake in the source.
func isUnavailable(n, importer *node) bool {
	host, _, _ := strings.Cut(n.ID, "/")
	return n.Error != nil && n.Dir == "" && strings.Contains(host, ".") && !isOwn(n, importer)
}

// isOwn is true for an import path inside the importer's module, unless another module was tried for it and failed.
func isOwn(n, importer *node) bool {
	isRequired := n.Error != nil && (strings.Contains(n.Error.Err, "@v") || strings.Contains(n.Error.Err, "go.sum"))
	return importer.Module != nil && strings.HasPrefix(n.ID+"/", importer.Module.Path+"/") && !isRequired
}

// Unavailable gives Go's words for each dependency of the packages under review that could not be had.
func (p *Program) Unavailable() []string {
	var messages []string
	seen := map[*node]bool{nil: true}
	var visit func(n *node)
	visit = func(n *node) {
		for _, imported := range p.links().of(n).imports {
			if seen[imported] {
				continue
			}
			seen[imported] = true
			if isUnavailable(imported, n) {
				messages = append(messages, p.withoutRoot(imported.Error.Err))
			}
			for _, file := range imported.files {
				if !imported.inRepository() {
					break
				} else if _, err := p.source(file).content(); err != nil {
					messages = append(messages, imported.dir+": "+p.withoutRoot(err.Error()))
				}
			}
			visit(imported)
		}
	}
	for _, u := range p.Targets() {
		visit(u.node)
	}
	slices.Sort(messages)
	return slices.Compact(messages)
}

var listedPosition = regexp.MustCompile(`([^/\\]+\.go):(\d+):\d+$`)

// listingErrors gives what only the go command objects to, such as an embed pattern that matches nothing.
func (p *Program) listingErrors(n *node) []*Error {
	failure := n.Error
	if failure == nil || strings.Contains(failure.Err, "import cycle") {
		return nil
	}
	at := wire.Span{Path: n.files[0]}
	if match := listedPosition.FindStringSubmatch(failure.Pos); match != nil {
		if i := slices.IndexFunc(n.files, func(file string) bool { return strings.HasSuffix("/"+file, "/"+match[1]) }); i >= 0 {
			at.Path = n.files[i]
			// The line is the one in the listed revision, which edits may have shifted.
			line, _ := strconv.Atoi(match[2])
			for content := p.source(at.Path).bytes(); line > 1; line-- {
				at.Start = after(content, at.Start, "\n")
			}
			at.End = at.Start
		}
	}
	return []*Error{{Code: "Package", At: at, Message: p.withoutRoot(failure.Err)}}
}

func (p *Program) withoutRoot(message string) string {
	return strings.ReplaceAll(strings.ReplaceAll(message, p.Root+"/", ""), p.Root, ".")
}

// cycleErrors gives one error for each import cycle through a package under review.
func (p *Program) cycleErrors(targets []Unit) []*Error {
	var found []*Error
	reported := map[string]bool{}
	for _, cycle := range p.links().cycles {
		first := slices.IndexFunc(cycle, func(n *node) bool {
			return slices.ContainsFunc(targets, func(u Unit) bool { return u.Path() == n.path() })
		})
		if first < 0 {
			continue
		}
		cycle = slices.Concat(cycle[first:], cycle[:first])
		var names []string
		var steps []wire.Note
		for i, n := range cycle {
			next := cycle[(i+1)%len(cycle)].path()
			names = append(names, n.path())
			steps = append(steps, wire.Note{At: p.importSpan(n, next), Message: fmt.Sprintf("`%s` imports `%s`", n.path(), next)})
		}
		if key := fmt.Sprint(slices.Sorted(slices.Values(names))); !reported[key] {
			reported[key] = true
			message := "import cycle not allowed: " + strings.Join(append(names, names[0]), " -> ")
			found = append(found, &Error{Code: "ImportCycle", At: steps[0].At, Message: message, Related: steps})
		}
	}
	return found
}

func (p *Program) importSpan(n *node, imported string) wire.Span {
	for _, path := range n.files {
		for _, spec := range p.source(path).declarations().file.Imports {
			if ImportPath(spec) == imported {
				return p.SpanOf(spec)
			}
		}
	}
	return wire.Span{Path: n.files[0]}
}

// withoutSyntaxCascade drops the errors that may only mean that a declaration was lost to a syntax error.
func (p *Program) withoutSyntaxCascade(found []*Error) []*Error {
	if len(found) == 0 {
		return nil
	}
	var lost []string
	for _, u := range p.Repository() {
		for _, path := range u.node.files {
			if src := p.source(path); src.declarations().failure != nil {
				lost = append(lost, string(src.bytes()))
			}
		}
	}
	return slices.DeleteFunc(found, func(err *Error) bool {
		switch err.Code {
		case "UndeclaredName", "UndeclaredImportedName", "MissingFieldOrMethod", "MissingLitField":
			return slices.ContainsFunc(lost, func(text string) bool { return strings.Contains(text, p.Text(err.At)) })
		case "InvalidIfaceAssign", "ImpossibleAssert", "InvalidTypeArg", "WrongArgCount", "WrongAssignCount", "TooManyValues":
			return len(lost) > 0
		}
		return false
	})
}
