package load

import (
	"cmp"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"
	"sync"

	"typemend/checker/wire"
)

// An Error keeps a package from compiling.
type Error struct {
	Code    string      `json:"code"`
	At      wire.Span   `json:"at"`
	Message string      `json:"message"`
	Related []wire.Note `json:"related"`
}

// Errors is those of what is under review, in the order of their places.
func (p *Program) Errors() []*Error { return p.errors() }

func (p *Program) collectErrors() []*Error {
	if p.checksWhole {
		return p.errorsOfWholePackages()
	}
	return p.errorsIn(p.extentsIn(p.Targets()))
}

// errorsIn gives the errors of some declarations, and those that the packages under review have as a whole.
func (p *Program) errorsIn(extents []extent) []*Error {
	targets := p.Targets()
	found := slices.Concat(Parallel(extents, p.errorsOf)...)
	for _, u := range targets {
		found = append(found, p.packageErrors(u, found)...)
	}
	return inOrder(append(found, p.cycleErrors(targets)...))
}

// inOrder sorts errors by their places, and drops repeats.
func inOrder(found []*Error) []*Error {
	order := func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.At.Path, b.At.Path), a.At.Start-b.At.Start, a.At.End-b.At.End, cmp.Compare(a.Code, b.Code))
	}
	slices.SortStableFunc(found, order)
	return slices.CompactFunc(found, func(a, b *Error) bool { return order(a, b) == 0 && a.Message == b.Message })
}

func (p *Program) errorsOf(e extent) []*Error {
	u, decls := e.unit, checkAll(e.sites)
	var found []*Error
	for _, d := range decls {
		found = append(found, keep(p.typeErrors(d.TypeErrors), func(err *Error) bool { return !d.mayBeUsed(err) })...)
	}
	testsAddMethods := sync.OnceValue(u.testsAddMethods)
	for _, s := range e.sites {
		// A method can also be used without its name, where a value becomes an interface.
		if u.node.ForTest == u.Path() && !isTestFile(s.path) && (p.namesTestCode(s) || (testsAddMethods() && s.check().footprint().usesTests)) {
			s.unit.node = p.graph.node(u.Path())
			found = append(found, p.typeErrors(s.check().TypeErrors)...)
		}
	}
	found = append(found, p.outlineErrors(e, found)...)
	found = append(found, p.recursionErrors(u, decls, found)...)
	found = p.withoutSyntaxCascade(u, keep(found, func(err *Error) bool { return p.syntax(err.At.Path) != nil }))
	for _, path := range e.files {
		if failure := p.source(path).whole().failure; failure != nil {
			at := wire.Span{Path: path, Start: failure.Pos.Offset, End: failure.Pos.Offset}
			found = append(found, &Error{Code: "Syntax", At: at, Message: "syntax error: " + failure.Msg})
		} else if !p.isOnHost(path) {
			found = append(found, p.unusedImportErrors(u, path)...)
		}
	}
	return found
}

// mayBeUsed is true for a variable that counts as unused although its name stands in code that an error kept unchecked.
func (d *Decl) mayBeUsed(err *Error) bool {
	if err.Code != "UnusedVar" || len(d.TypeErrors) < 2 {
		return false
	}
	variable := ""
	for node := range ast.Preorder(d.Node) {
		if name, ok := node.(*ast.Ident); ok && d.Unit.program.SpanOf(name).Start == err.At.Start {
			variable = name.Name
		} else if ok && name.Name == variable && d.Info.ObjectOf(name) == nil {
			return true
		}
	}
	return false
}

// outlineErrors gives those between declarations, such as a name that is declared twice.
// Where a declaration's own check has the error too, it has the better words.
func (p *Program) outlineErrors(e extent, known []*Error) []*Error {
	var errors []types.Error
	if p.declaresAs == nil {
		errors = p.universe(e.unit.node).errors
	} else {
		for _, path := range keep(e.files, func(path string) bool { return p.syntax(path) != nil }) {
			errors = append(errors, site{e.unit, path, fileHead}.check().TypeErrors...)
		}
	}
	starts := map[wire.Span]bool{}
	for _, err := range known {
		starts[wire.Span{Path: err.At.Path, Start: err.At.Start}] = true
	}
	return keep(p.typeErrors(errors), func(err *Error) bool { return !starts[wire.Span{Path: err.At.Path, Start: err.At.Start}] })
}

// packageErrors needs no body to be parsed.
func (p *Program) packageErrors(u Unit, known []*Error) (found []*Error) {
	for _, path := range u.node.files {
		found = append(found, p.brokenImports(u.node, p.source(path).declarations().file)...)
	}
	explainsListing := func(err *Error) bool {
		return (err.Code == "Syntax" || err.Code == "MismatchedPkgName") && slices.Contains(u.node.files, err.At.Path)
	}
	if u.node.Error != nil && !slices.ContainsFunc(known, explainsListing) {
		found = append(found, p.listingErrors(u.node)...)
	}
	return found
}

// testsAddMethods is true if a test file declares a method on a type of the package proper.
func (u Unit) testsAddMethods() bool {
	receivers, declared := map[string]bool{}, map[string]bool{}
	for _, file := range keep(u.node.files, isTestFile) {
		for _, declaration := range declarations(u.program.source(file).declarations().file) {
			if function, ok := declaration.(*ast.FuncDecl); ok && function.Recv != nil {
				receivers[receiverName(function)] = true
			} else if general, ok := declaration.(*ast.GenDecl); ok {
				for _, spec := range general.Specs {
					if defined, ok := spec.(*ast.TypeSpec); ok && !defined.Assign.IsValid() {
						declared[defined.Name.Name] = true
					}
				}
			}
		}
	}
	maps.DeleteFunc(receivers, func(name string, _ bool) bool { return declared[name] })
	return len(receivers) > 0
}

// namesTestCode is true if a declaration names something that only its package's tests declare.
func (p *Program) namesTestCode(s site) bool {
	d := s.check()
	for _, object := range d.Info.Uses {
		isMember := object.Pkg() == d.Types && (object.Parent() == nil || object.Parent() == d.Types.Scope())
		if file := p.Fset.File(object.Pos()); isMember && file != nil && isTestFile(file.Name()) {
			return true
		}
	}
	return false
}

func isContinuation(err types.Error) bool { return strings.HasPrefix(err.Msg, "\t") }

func (p *Program) typeErrors(errors []types.Error) []*Error {
	var found []*Error
	last := new(Error)
	for _, err := range errors {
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

// withoutSyntaxCascade drops the errors that may only mean that a declaration was lost to a syntax error.
func (p *Program) withoutSyntaxCascade(u Unit, found []*Error) []*Error {
	if len(found) == 0 {
		return nil
	}
	var lost []string
	for _, n := range p.links().ownBelow(u.node) {
		for _, path := range n.files {
			lost = append(lost, p.source(path).outline().lost...)
		}
	}
	return keep(found, func(err *Error) bool {
		return !slices.ContainsFunc(lost, func(name string) bool {
			switch err.Code {
			case "UndeclaredName", "UndeclaredImportedName", "MissingFieldOrMethod", "MissingLitField":
				return p.Text(err.At) == name
			case "InvalidIfaceAssign", "ImpossibleAssert", "InvalidTypeArg", "InvalidConversion", "IncompatibleAssign":
				return strings.Contains(err.Message, "missing method "+name+")")
			}
			return false
		})
	})
}

// HasErrors is true if what is under review of a package does not compile.
func (p *Program) HasErrors(path string) bool {
	return slices.ContainsFunc(p.Errors(), func(err *Error) bool {
		u, ok := p.UnitOf(err.At.Path)
		return ok && u.Path() == path
	})
}
