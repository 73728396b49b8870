package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
	"typemend/checker/wire"
)

// An index lists, for some packages, the instructions that SSA's own links do not lead to.
type index struct {
	mentions   map[string][]mention             // Of functions and globals, by key.
	invokes    map[string][]ssa.CallInstruction // Of interface methods, by name.
	methods    map[string][]*ssa.Function       // By name.
	boxes      map[string][]*ssa.MakeInterface  // Of defined types and pointers to them, by identity.
	assertions map[string][]*ssa.TypeAssert     // By the identity of the asserted type.
	embedders  map[string][]types.Type          // The structs that embed a type, at any depth, by its name.
	// generic has the types that generic code is handed, and recast the structs that others are converted to.
	generic, recast map[string]bool
	panics          []*ssa.Panic
	wrappers        map[*ssa.Function]bool
}

// A mention is one use of a value.
type mention struct {
	value ssa.Value
	by    ssa.Instruction
}

func newIndex(packages ...*flow.Package) *index {
	x := &index{
		mentions:   map[string][]mention{},
		invokes:    map[string][]ssa.CallInstruction{},
		methods:    map[string][]*ssa.Function{},
		boxes:      map[string][]*ssa.MakeInterface{},
		assertions: map[string][]*ssa.TypeAssert{},
		embedders:  map[string][]types.Type{},
		generic:    map[string]bool{},
		recast:     map[string]bool{},
		wrappers:   map[*ssa.Function]bool{},
	}
	for _, pkg := range packages {
		for _, name := range pkg.Types.Scope().Names() {
			if declared, ok := pkg.Types.Scope().Lookup(name).(*types.TypeName); ok {
				x.addEmbedder(declared.Type(), declared.Type())
			}
		}
		for _, fn := range pkg.Functions {
			if fn.Signature.Recv() != nil {
				x.methods[fn.Name()] = append(x.methods[fn.Name()], fn)
			}
			x.addFunction(fn)
		}
	}
	return x
}

func (x *index) addEmbedder(outer, part types.Type) {
	fields, ok := part.Underlying().(*types.Struct)
	for at := 0; ok && at < fields.NumFields(); at++ {
		inner := definedType(fields.Field(at).Type())
		if fields.Field(at).Embedded() && inner != nil && !slices.Contains(x.embedders[inner.Obj().Name()], outer) {
			x.embedders[inner.Obj().Name()] = append(x.embedders[inner.Obj().Name()], outer)
			x.addEmbedder(outer, inner)
		}
	}
}

func (x *index) addFunction(fn *ssa.Function) {
	var operands []*ssa.Value
	for _, block := range fn.Blocks {
		for _, instr := range block.Instrs {
			if is[*ssa.DebugRef](instr) {
				continue
			}
			x.addInstruction(instr)
			operands = instr.Operands(operands[:0])
			for _, operand := range operands {
				x.addMention(mention{*operand, instr})
			}
		}
	}
}

func (x *index) addInstruction(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.MakeInterface:
		if definedType(instr.X.Type()) != nil {
			identity := wire.Identity(instr.X.Type())
			x.boxes[identity] = append(x.boxes[identity], instr)
		}
	case *ssa.TypeAssert:
		identity := wire.Identity(instr.AssertedType)
		x.assertions[identity] = append(x.assertions[identity], instr)
	case *ssa.ChangeType:
		if to := definedType(instr.Type()); to != nil && is[*types.Struct](to.Underlying()) {
			x.recast[wire.Identity(to)] = true
		}
	case *ssa.Panic:
		x.panics = append(x.panics, instr)
	case ssa.CallInstruction:
		if call := instr.Common(); call.IsInvoke() {
			x.invokes[call.Method.Name()] = append(x.invokes[call.Method.Name()], instr)
		} else if callee := call.StaticCallee(); callee != nil {
			for _, arg := range call.Args {
				if definedType(arg.Type()) != nil && slices.ContainsFunc(callee.TypeArgs(), func(t types.Type) bool { return types.Identical(t, arg.Type()) }) {
					x.generic[wire.Identity(arg.Type())] = true
				}
			}
		}
	}
}

func (x *index) addMention(use mention) {
	name := memberKey(use.value)
	if name == "" {
		return
	}
	x.mentions[name] = append(x.mentions[name], use)
	// A method value is a wrapper that no package lists, and it calls the method.
	if fn, ok := use.value.(*ssa.Function); ok && isWrapper(fn) && !x.wrappers[fn] {
		x.wrappers[fn] = true
		x.addFunction(fn)
	}
}

// memberKey names a global or a function across packages. It is empty for other values, literals included.
func memberKey(value ssa.Value) string {
	switch value := value.(type) {
	case *ssa.Global:
		return value.String()
	case *ssa.Function:
		if value.Parent() == nil {
			return origin(value).String()
		}
	}
	return ""
}

func origin(fn *ssa.Function) *ssa.Function {
	if generic := fn.Origin(); generic != nil {
		return generic
	}
	return fn
}

// isWrapper reports whether SSA made the function up for a method value or a method expression.
func isWrapper(fn *ssa.Function) bool {
	return fn.Object() != nil && fn.Origin() == nil && fn.Name() != fn.Object().Name() && fn.Syntax() == nil
}

// scope gives the repository's index, and also that of a dependency, whose bodies are loaded for it.
func (t *tracer) scope(pkgPath string) []*index {
	if t.isOwn(pkgPath) {
		return []*index{t.repository()}
	}
	if t.dependencies[pkgPath] == nil {
		t.dependencies[pkgPath] = newIndex()
		if pkg := t.program.Package(pkgPath); pkg != nil {
			t.dependencies[pkgPath] = newIndex(pkg)
		}
	}
	return []*index{t.repository(), t.dependencies[pkgPath]}
}

func (t *tracer) isOwn(pkgPath string) bool {
	return pkgPath == "" || t.program.InRepository(pkgPath)
}

// uses gives the uses of a value. Those of a global or a function are sought in the repository and in its own package.
func (t *tracer) uses(value ssa.Value) []mention {
	var uses []mention
	if name := memberKey(value); name != "" {
		for _, x := range t.scope(packageOf(value)) {
			uses = append(uses, x.mentions[name]...)
		}
	} else if referrers := value.Referrers(); referrers != nil {
		for _, instr := range *referrers {
			if !is[*ssa.DebugRef](instr) {
				uses = append(uses, mention{value, instr})
			}
		}
	}
	return uses
}

// callsOf gives the repository's calls of a library function, such as `context.WithValue`.
func (x *index) callsOf(name string) []ssa.CallInstruction {
	var calls []ssa.CallInstruction
	for _, use := range x.mentions[name] {
		if call, ok := use.by.(ssa.CallInstruction); ok && call.Common().Value == use.value {
			calls = append(calls, call)
		}
	}
	return calls
}

// packageOf gives the import path of the package that declares a value, or in whose code it stands.
func packageOf(value ssa.Value) string {
	switch value := value.(type) {
	case *ssa.Global:
		return value.Pkg.Pkg.Path()
	case *ssa.Function:
		if value.Pkg != nil {
			return value.Pkg.Pkg.Path()
		}
		if value.Object() != nil && !isWrapper(value) {
			return pathOf(value.Object())
		}
	}
	if value.Parent() == nil {
		return ""
	}
	return packageOf(value.Parent())
}

func pathOf(object types.Object) string {
	if object.Pkg() == nil {
		return ""
	}
	return object.Pkg().Path()
}

// calleeName gives a name such as `(*sync.Map).Load`, or nothing for the call of a function value.
func calleeName(call *ssa.CallCommon) string {
	if callee := guard.Callee(call); callee != nil {
		return callee.Origin().FullName()
	}
	return ""
}
