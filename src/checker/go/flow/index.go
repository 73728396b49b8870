package flow

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
)

// An index says where one declaration uses functions, fields and globals.
type index struct {
	calls      map[string][]ssa.CallInstruction
	asValue    map[string]bool
	fieldAddrs map[Key][]*ssa.FieldAddr
	stores     map[Key][]*ssa.Store
	loads      map[Key][]ssa.Value
	globals    map[string][]ssa.Instruction
}

// Callers is the static calls of a function in the repository, and in its own package if that is a dependency.
func (p *Program) Callers(fn *ssa.Function) []ssa.CallInstruction {
	return slices.Clone(p.indexFor(fn).calls[FuncKey(fn)])
}

// UsedAsValue is true if a function is stored, passed or bound, so that Callers may not be all.
// Calls through an interface are not counted.
func (p *Program) UsedAsValue(fn *ssa.Function) bool { return p.indexFor(fn).asValue[FuncKey(fn)] }

// FieldStores is the stores to a field, those of composite literals included, in the packages that Callers covers.
func (p *Program) FieldStores(key Key) []*ssa.Store {
	return usesOfField(p, key, func(i *index) []*ssa.Store { return i.stores[key] })
}

// FieldLoads is the values read from a field: each an *ssa.Field, or an *ssa.UnOp on its address.
func (p *Program) FieldLoads(key Key) []ssa.Value {
	return usesOfField(p, key, func(i *index) []ssa.Value { return i.loads[key] })
}

// FieldAddrs is every address taken of a field, whatever is done with it.
func (p *Program) FieldAddrs(key Key) []*ssa.FieldAddr {
	return usesOfField(p, key, func(i *index) []*ssa.FieldAddr { return i.fieldAddrs[key] })
}

func usesOfField[T any](p *Program, key Key, from func(*index) []T) []T {
	return slices.Concat(from(p.indexOfName(name{key.Package, key.Name, true})), gather(p, p.unnamedUsers(key), from))
}

// GlobalUses is the instructions that have a global's address as an operand.
func (p *Program) GlobalUses(global *ssa.Global) []ssa.Instruction {
	users := p.declsMentioning(global.Pkg.Pkg.Path(), global.Name())
	return gather(p, users, func(i *index) []ssa.Instruction { return i.globals[global.String()] })
}

func (p *Program) indexFor(fn *ssa.Function) *index {
	if object := fn.Object(); object != nil && object.Pkg() != nil {
		return p.indexOfName(name{object.Pkg().Path(), object.Name(), object.(*types.Func).Signature().Recv() != nil})
	}
	if d := p.Decl(fn); d != nil {
		return p.build(d).index()
	}
	return indexOf(nil)
}

// A name is a function's, or one that any fields and methods of a package may have.
type name struct {
	path, text string
	isMember   bool
}

func (p *Program) declsUsing(n name) []*load.Decl {
	if !n.isMember {
		return p.declsMentioning(n.path, n.text)
	}
	return slices.Concat(load.Parallel(p.unitsSeeing(n.path, []string{n.text}), func(u load.Unit) []*load.Decl { return u.Selecting(n.text) })...)
}

// indexOfName joins what all declarations do with the functions and fields of one name. Many types can share a name
// for a member, and going through its users again for each would take quadratic time.
func (p *Program) indexOfName(n name) *index {
	return p.named.Get(n, func() *index {
		all := indexOf(nil)
		isFunction := func(key string) bool { return strings.HasSuffix(key, "."+n.text) }
		isField := func(key Key) bool { return key.Name == n.text }
		for _, b := range p.buildAll(p.declsUsing(n)) {
			one := b.index()
			join(all.calls, one.calls, isFunction)
			join(all.fieldAddrs, one.fieldAddrs, isField)
			join(all.stores, one.stores, isField)
			join(all.loads, one.loads, isField)
			for key := range one.asValue {
				if isFunction(key) {
					all.asValue[key] = true
				}
			}
		}
		return all
	})
}

func join[K comparable, T any](into, from map[K][]T, isWanted func(K) bool) {
	for key, items := range from {
		if isWanted(key) {
			into[key] = append(into[key], items...)
		}
	}
}

func gather[T any](p *Program, decls []*load.Decl, from func(*index) []T) []T {
	var all []T
	for _, b := range p.buildAll(decls) {
		all = append(all, from(b.index())...)
	}
	return all
}

func indexOf(functions []*ssa.Function) *index {
	i := &index{
		calls:      map[string][]ssa.CallInstruction{},
		asValue:    map[string]bool{},
		fieldAddrs: map[Key][]*ssa.FieldAddr{},
		stores:     map[Key][]*ssa.Store{},
		loads:      map[Key][]ssa.Value{},
		globals:    map[string][]ssa.Instruction{},
	}
	for _, fn := range functions {
		for _, block := range fn.Blocks {
			for _, instruction := range block.Instrs {
				if _, isDebug := instruction.(*ssa.DebugRef); !isDebug {
					i.addOperands(instruction)
					i.addField(instruction)
				}
			}
		}
	}
	return i
}

func (i *index) addOperands(instruction ssa.Instruction) {
	var callee *ssa.Value
	if call, ok := instruction.(ssa.CallInstruction); ok && call.Common().StaticCallee() != nil {
		callee = &call.Common().Value
		key := FuncKey(call.Common().StaticCallee())
		i.calls[key] = append(i.calls[key], call)
	}
	var space [8]*ssa.Value
	for _, operand := range instruction.Operands(space[:0]) {
		switch value := (*operand).(type) {
		case *ssa.Global:
			i.globals[value.String()] = append(i.globals[value.String()], instruction)
		case *ssa.Function:
			if _, binds := instruction.(*ssa.MakeClosure); operand != callee && (!binds || value.Parent() == nil) {
				i.asValue[FuncKey(value)] = true
			}
		case *ssa.MakeClosure:
			if operand != callee {
				i.asValue[FuncKey(value.Fn.(*ssa.Function))] = true
			}
		}
	}
}

func (i *index) addField(instruction ssa.Instruction) {
	switch field := instruction.(type) {
	case *ssa.Field:
		key := FieldKey(field.X.Type(), field.Field)
		i.loads[key] = append(i.loads[key], field)
	case *ssa.FieldAddr:
		key := FieldKey(field.X.Type(), field.Field)
		i.fieldAddrs[key] = append(i.fieldAddrs[key], field)
		for _, use := range *field.Referrers() {
			if store, ok := use.(*ssa.Store); ok && store.Addr == field {
				i.stores[key] = append(i.stores[key], store)
			} else if read, ok := use.(*ssa.UnOp); ok && read.Op == token.MUL {
				i.loads[key] = append(i.loads[key], read)
			}
		}
	}
}
