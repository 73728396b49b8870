package load

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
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

// lateUnusedImport is the code of an unused import that only go/types can tell, such as a dot import,
// and that it reports only in a package with no other error.
const lateUnusedImport = "LateUnusedImport"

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
			for _, early := range p.importErrors(u.node, syntax.file) {
				found = slices.DeleteFunc(found, func(err *Error) bool { return err.Code == lateUnusedImport && early.At.Contains(err.At) })
				found = append(found, early)
			}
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
		if code == "UnusedImport" {
			last.Code = lateUnusedImport
		}
		if _, ours := p.UnitOf(at.Path); ours && !followsOn && code != "BrokenImport" {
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
		case isUnavailable(imported, n):
			found = append(found, &Error{Code: "UnavailableImport", At: p.SpanOf(spec), Message: p.withoutRoot(imported.Error.Err)})
		case len(imported.files) == 0:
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
