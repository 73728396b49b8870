// Package receivers finds what goes wrong when a value stands where a pointer should: writes to a receiver that
// die with the call, pointer methods that an encoder does not see, and targets that a decoder cannot fill in.
package receivers

import (
	"go/ast"
	"go/types"
	"iter"
	"strings"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/wire"
)

// An Analysis answers one question, so that no answer depends on what was asked before. It is not safe for concurrent use.
type Analysis struct {
	program *flow.Program
	// decodersOnly is set for a question that must follow nearly every value, and cares only for those that are decoded.
	decodersOnly bool

	decoding        map[string]bool
	summaries       map[summaryKey]*summary
	readParts       map[*ssa.Parameter][]path
	flows           map[carrier]*flowSummary
	fieldFlows      map[flow.Key]*flowSummary
	sinks           map[*types.Func]*sink
	suspects        map[suspect]bool
	helpers         map[*ssa.Function][]*ssa.Function
	methods         map[*flow.Package]map[string][]*ssa.Function
	implementations map[*types.Func][]*ssa.Function
	trees           map[*ast.File]inspector.Cursor
}

func New(program *flow.Program) *Analysis {
	return &Analysis{
		program:         program,
		decoding:        map[string]bool{},
		summaries:       map[summaryKey]*summary{},
		readParts:       map[*ssa.Parameter][]path{},
		flows:           map[carrier]*flowSummary{},
		fieldFlows:      map[flow.Key]*flowSummary{},
		sinks:           map[*types.Func]*sink{},
		suspects:        map[suspect]bool{},
		helpers:         map[*ssa.Function][]*ssa.Function{},
		methods:         map[*flow.Package]map[string][]*ssa.Function{},
		implementations: map[*types.Func][]*ssa.Function{},
		trees:           map[*ast.File]inspector.Cursor{},
	}
}

// A Method is a method's declaration.
type Method struct {
	// At is its name.
	At   wire.Span `json:"at"`
	Name string    `json:"name"`
	Type string    `json:"type"`
}

func (a *Analysis) describeMethod(method *types.Func) Method {
	described := Method{Name: method.Name(), Type: receiverType(method).Obj().Name()}
	if at := a.program.Loaded.Declaration(method); at != nil {
		described.At = *at
	}
	return described
}

// declaredAt gives the method whose name has this span, or nil.
func (a *Analysis) declaredAt(at wire.Span) *types.Func {
	place, ok := a.program.Loaded.Locate(at)
	if !ok {
		return nil
	}
	name, _ := place.Expression().(*ast.Ident)
	if method, ok := place.Info.Defs[name].(*types.Func); ok && receiverType(method) != nil {
		return method
	}
	return nil
}

func (a *Analysis) targetFunctions() iter.Seq[*ssa.Function] {
	return functionsOf(a.program.Targets())
}

func functionsOf(packages []*flow.Package) iter.Seq[*ssa.Function] {
	return func(yield func(*ssa.Function) bool) {
		for _, pkg := range packages {
			for _, fn := range pkg.Functions {
				if !yield(fn) {
					return
				}
			}
		}
	}
}

func isMethod(fn *ssa.Function) bool {
	return fn.Signature.Recv() != nil && fn.Syntax() != nil
}

func (a *Analysis) isOwn(pkg *types.Package) bool {
	return pkg != nil && a.program.InRepository(pkg.Path())
}

func (a *Analysis) isInTest(fn *ssa.Function) bool {
	return fn.Pos().IsValid() && strings.HasSuffix(a.program.SpanAt(fn.Pos()).Path, "_test.go")
}

// cursorAt finds a node in its file's tree.
func (a *Analysis) cursorAt(files []*ast.File, node ast.Node) (inspector.Cursor, bool) {
	for _, file := range files {
		if file.FileStart <= node.Pos() && node.Pos() < file.FileEnd {
			return a.treeOf(file).FindNode(node)
		}
	}
	return inspector.Cursor{}, false
}

func (a *Analysis) treeOf(file *ast.File) inspector.Cursor {
	if _, ok := a.trees[file]; !ok {
		a.trees[file] = inspector.New([]*ast.File{file}).Root()
	}
	return a.trees[file]
}
