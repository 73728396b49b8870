package impact

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/callgraph"
	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
	"typemend/checker/model"
)

type slicer struct {
	program *flow.Program
	graph   *callgraph.Graph
	guards  *ssautil.Guards
	touched load.Touched

	named   ssautil.Memo[*load.Decl, map[int][]types.Object]
	found   []*load.Decl
	seen    map[any]bool
	lines   int
	waiting []func()
}

// Affected gives the declarations that the program's change can affect through the flow of values.
func Affected(program *flow.Program) []*load.Decl {
	s := &slicer{program: program, graph: callgraph.New(program), guards: ssautil.NewGuards(program), seen: map[any]bool{}}
	if program.Loaded.IsPartlyReviewed() {
		// A warning can stand where a value is made, although it is found from a test in another package.
		for _, d := range program.Loaded.Reviewed() {
			s.slice(load.Touched{Decl: d}, s.seedAllBoxes)
		}
		return s.found
	}
	all := program.Loaded.Touched()
	altered := sync.OnceValue(program.Loaded.Alterations)
	var decls []*load.Decl
	for _, t := range all {
		if decls = append(decls, t.Decl); t.IsRemoved {
			s.isFirst([1]*load.Decl{t.Decl})
		}
	}
	program.FunctionsOf(decls) // This builds them in parallel.
	for _, t := range all {
		s.slice(t, func(fn *ssa.Function) {
			if s.seed(fn); t.MayBox {
				s.seedAltered(fn, altered())
			}
		})
	}
	return s.found
}

func (s *slicer) slice(from load.Touched, seed func(*ssa.Function)) {
	s.touched, s.lines, s.waiting = from, 0, nil
	s.program.Contain(from.Node.Pos(), func() {
		for _, fn := range s.program.FunctionsOf([]*load.Decl{from.Decl}) {
			seed(fn)
		}
		// Breadth first, so that the budget goes to what is nearest.
		for ; len(s.waiting) > 0; s.waiting = s.waiting[1:] {
			s.waiting[0]()
		}
	})
}

func (s *slicer) seedAllBoxes(fn *ssa.Function) {
	for _, boxed := range ssautil.Instructions[*ssa.MakeInterface](fn) {
		if ssautil.DefinedType(boxed.X.Type()) != nil {
			s.followBox(boxed)
		}
	}
}

// seedAltered starts where a value of an altered type goes into an interface or comes out of one.
func (s *slicer) seedAltered(fn *ssa.Function, altered *load.Alterations) {
	for _, instr := range ssautil.Instructions[ssa.Instruction](fn) {
		switch instr := instr.(type) {
		case *ssa.MakeInterface:
			if altered.Holds(instr.X.Type()) {
				s.mark(instr)
			}
			if altered.HasOtherMethods(instr.X.Type()) {
				s.followBox(instr)
			}
		case *ssa.TypeAssert:
			if altered.Holds(instr.AssertedType) {
				s.mark(instr)
			}
		}
	}
}

func (s *slicer) followBox(boxed *ssa.MakeInterface) {
	s.forwardInterface(boxed)
	s.assertersOfNames(boxed)
}

func (s *slicer) seed(fn *ssa.Function) {
	// No instruction need stand at the name in `var p *T` or `p = nil`.
	divertsControl, assigned := false, map[ast.Expr]bool{}
	for node := range ast.Preorder(cmp.Or(fn.Syntax(), ast.Node(s.touched.Node))) {
		switch node := node.(type) {
		case *ast.AssignStmt:
			for _, target := range node.Lhs {
				assigned[target] = true
			}
		case *ast.Ident:
			assigned[node] = assigned[node] || s.touched.Info.Defs[node] != nil
		case *ast.IfStmt, *ast.ForStmt, *ast.RangeStmt, *ast.CaseClause, *ast.CommClause, *ast.ReturnStmt, *ast.BranchStmt, *ast.DeferStmt:
			divertsControl = divertsControl || s.touched.Touches(node.Pos())
		}
	}
	for _, instr := range ssautil.Instructions[ssa.Instruction](fn) {
		// A function that can end the program is a guard for its callers.
		if (divertsControl || s.touched.Touches(instr.Pos())) && s.isExit(instr) && s.isFirst([1]*ssa.Function{fn}) {
			s.markCallers(fn)
		}
		if ref, ok := instr.(*ssa.DebugRef); ok {
			if s.touched.Touches(ref.Pos()) && assigned[ref.Expr] {
				s.forward(ref.X)
			}
		} else if s.touched.Touches(ssautil.PositionNear(instr)) {
			s.seedAt(instr)
		} else if exit, ok := instr.(*ssa.Return); ok && divertsControl {
			for _, result := range exit.Results {
				if isFollowed(result) {
					s.forwardThrough(exit, result)
				}
			}
		}
	}
}

func (s *slicer) isExit(instr ssa.Instruction) bool {
	return ssautil.Is[*ssa.Panic](instr) || s.guards.NeverReturns(instr)
}

func (s *slicer) markCallers(fn *ssa.Function) {
	for _, call := range s.callers(fn) {
		s.mark(call)
	}
}

// isFollowed leaves out an interface with methods that is only passed along, as every error and context is.
func isFollowed(value ssa.Value) bool {
	return mayBeNil(value) || holdsAnything(value.Type()) || ssautil.Is[*ssa.MakeInterface](value)
}

func (s *slicer) seedAt(instr ssa.Instruction) {
	if tested := ssautil.ComparedWithNil(instr); tested != nil {
		s.forward(tested)
		s.backward(tested, 0)
	}
	for _, operand := range instr.Operands(nil) {
		if *operand != nil && isFollowed(*operand) {
			s.forwardThrough(instr, *operand)
		}
	}
	switch instr := instr.(type) {
	case *ssa.MakeInterface:
		s.followBox(instr)
		// The callee may be a guard.
		s.forward(instr.X)
	case *ssa.TypeAssert:
		// What is asked for is decided where the function is instantiated.
		if ssautil.IsGeneric(instr.AssertedType) {
			s.markCallers(ssautil.Outermost(instr.Parent()))
		}
	case *ssa.Alloc:
		s.unsetFields(instr)
	case *ssa.Store:
		s.backwardToCopy(instr.Addr)
		// Without this store, the place may stay nil.
		if s.touched.IsRemoved && canBeNil(instr.Val.Type()) {
			s.forwardFrom(instr.Addr)
		}
		if holdsAnything(instr.Val.Type()) {
			s.backward(instr.Val, 0)
		}
	case *ssa.MapUpdate:
		if holdsAnything(instr.Value.Type()) {
			s.backward(instr.Value, 0)
		}
	case ssa.CallInstruction:
		s.seedCall(instr)
	}
	if value, ok := instr.(ssa.Value); ok {
		s.forward(value)
	}
}

func (s *slicer) seedCall(call ssa.CallInstruction) {
	callee := ssautil.Callee(call.Common())
	isLibrary := callee != nil && callee.Pkg() != nil && !s.program.InRepository(callee.Pkg().Path())
	for i, argument := range ssautil.Arguments(call.Common()) {
		switch {
		case ssautil.IsError(argument.Type()):
		case (holdsAnything(argument.Type()) && !ssautil.IsPointer(argument.Type())) || (types.IsInterface(argument.Type()) && s.testsForNil(call, i)):
			s.backward(argument, 0)
		case ssautil.IsPointer(argument.Type()):
			s.backwardToCopy(argument)
		}
	}
	// An error that is wrapped has another type than it had.
	if result := call.Value(); result != nil && isLibrary && ssautil.IsError(result.Type()) && s.hasErrorArgument(call) {
		s.forwardInterface(result)
	}
}

// holdsAnything is true for `any` and its containers, which is what printers, encoders and decoders take and give.
func holdsAnything(t types.Type) bool {
	const deepest = 4 // A container can hold itself.
	for range deepest {
		container, ok := t.Underlying().(interface{ Elem() types.Type })
		if !ok {
			break
		}
		t = container.Elem()
	}
	return ssautil.IsEmptyInterface(t)
}

func (s *slicer) hasErrorArgument(call ssa.CallInstruction) bool {
	syntax := ssautil.CallSyntax(call)
	return syntax != nil && slices.ContainsFunc(syntax.Args, func(argument ast.Expr) bool {
		t := s.touched.Info.TypeOf(argument)
		return t != nil && ssautil.IsError(t)
	})
}

func (s *slicer) testsForNil(call ssa.CallInstruction, index int) bool {
	body := s.program.Body(call.Common().StaticCallee())
	return body != nil && index < len(body.Params) && slices.ContainsFunc(ssautil.Referrers(body.Params[index]), func(use ssa.Instruction) bool {
		return ssautil.ComparedWithNil(use) != nil
	})
}

// assertersOfNames stands in for flow through a library's containers: `pool.Put(x)` matters to an assertion in a
// function that mentions `pool`, and `return Busy{}` to one that mentions `Busy`.
func (s *slicer) assertersOfNames(boxed *ssa.MakeInterface) {
	if slices.ContainsFunc(ssautil.Referrers(boxed), isPrinted) {
		return
	}
	s.forwardDecoded(boxed.X)
	for _, object := range s.objectsOnLine()[s.program.Loaded.Fset.Position(ssautil.PositionNear(boxed)).Line] {
		_, isFunction := object.(*types.Func)
		if object.Pkg().Path() == "context" && object.Name() == "WithValue" {
			s.assertersMentioning(s.program.Loaded.Repository(), "Value")
		} else if isShared := object.Parent() == nil || object.Parent() == object.Pkg().Scope(); isShared && !isFunction {
			s.assertersMentioning(s.program.Loaded.Users(object.Pkg().Path(), object.Exported()), object.Name())
		}
	}
}

// objectsOnLine is what the edited declaration names, apart from what Go predeclares.
func (s *slicer) objectsOnLine() map[int][]types.Object {
	return s.named.Get(s.touched.Decl, func() map[int][]types.Object {
		objects := map[int][]types.Object{}
		for node := range ast.Preorder(s.touched.Node) {
			name, _ := node.(*ast.Ident)
			if object := s.touched.Info.Uses[name]; object != nil && object.Pkg() != nil {
				line := s.program.Loaded.Fset.Position(name.Pos()).Line
				objects[line] = append(objects[line], object)
			}
		}
		return objects
	})
}

func isPrinted(use ssa.Instruction) bool {
	store, ok := use.(*ssa.Store)
	if !ok || !ssautil.Is[*ssa.IndexAddr](store.Addr) {
		return false
	}
	call := ssautil.GatheringCall(store.Addr.(*ssa.IndexAddr).X)
	if call == nil {
		return false
	}
	callee := ssautil.Callee(call.Common())
	return model.Of(callee).Encoder != nil || model.ByConvention(callee).Encoder != nil
}

func (s *slicer) assertersMentioning(units []load.Unit, name string) {
	for _, u := range units {
		if s.isFirst([2]any{u, name}) {
			for _, d := range u.MentioningBoth([]string{name}, []string{load.Assertion, "As", "AsType"}) {
				s.add(d)
			}
		}
	}
}

func (s *slicer) add(d *load.Decl) {
	if d != nil && d.Unit.InRepository() && s.isFirst([1]*load.Decl{d}) {
		s.found = append(s.found, d)
	}
}

func (s *slicer) mark(instr ssa.Instruction) { s.add(s.program.Decl(instr.Parent())) }

func (s *slicer) isFirst(key any) bool {
	known := s.seen[key]
	s.seen[key] = true
	return !known
}

// visit queues work in a function once for a key, while the budget lasts.
func (s *slicer) visit(key any, fn *ssa.Function, work func()) {
	if fn == nil || !s.isFirst(key) {
		return
	}
	s.waiting = append(s.waiting, func() {
		if d := s.program.Decl(fn); s.isFirst(d) {
			s.lines += s.program.Loaded.Fset.Position(d.Node.End()).Line - s.program.Loaded.Fset.Position(d.Node.Pos()).Line
		}
		if s.lines > mostLines {
			s.program.Exhausted(s.touched.Node.Pos())
		} else {
			work()
		}
	})
}

// canAfford is false for a name that is too common to look at all who use it.
func (s *slicer) canAfford(path, name string) bool {
	mentions := 0
	for _, u := range s.program.Loaded.Users(path, ast.IsExported(name)) {
		mentions += u.CountMentions(name)
	}
	if mentions > mostMentions {
		s.program.Exhausted(s.touched.Node.Pos())
	}
	return mentions <= mostMentions
}

func (s *slicer) callers(fn *ssa.Function) []ssa.CallInstruction {
	if object := fn.Object(); object != nil && !s.canAfford(object.Pkg().Path(), object.Name()) {
		return nil
	}
	return s.graph.Callers(fn)
}

func (s *slicer) callees(call ssa.CallInstruction) []*ssa.Function {
	if static := ssautil.CalledFunction(call.Common()); static != nil && !s.program.InRepository(ssautil.PackagePath(static)) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.graph.Callees(call)), func(fn *ssa.Function) bool {
		return !s.program.InRepository(ssautil.PackagePath(fn))
	})
}
