package flow

import (
	"go/token"
	"slices"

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
	key := FuncKey(fn)
	return gather(p, p.usersOfFunction(fn), func(i *index) []ssa.CallInstruction { return i.calls[key] })
}

// UsedAsValue is true if a function is stored, passed or bound, so that Callers may not be all.
// Calls through an interface are not counted.
func (p *Program) UsedAsValue(fn *ssa.Function) bool {
	key := FuncKey(fn)
	return slices.ContainsFunc(p.buildAll(p.usersOfFunction(fn)), func(b *built) bool { return b.index().asValue[key] })
}

// FieldStores is the stores to a field, those of composite literals included, in the packages that Callers covers.
func (p *Program) FieldStores(key Key) []*ssa.Store {
	return gather(p, p.usersOfField(key), func(i *index) []*ssa.Store { return i.stores[key] })
}

// FieldLoads is the values read from a field: each an *ssa.Field, or an *ssa.UnOp on its address.
func (p *Program) FieldLoads(key Key) []ssa.Value {
	return gather(p, p.usersOfField(key), func(i *index) []ssa.Value { return i.loads[key] })
}

// FieldAddrs is every address taken of a field, whatever is done with it.
func (p *Program) FieldAddrs(key Key) []*ssa.FieldAddr {
	return gather(p, p.usersOfField(key), func(i *index) []*ssa.FieldAddr { return i.fieldAddrs[key] })
}

// GlobalUses is the instructions that have a global's address as an operand.
func (p *Program) GlobalUses(global *ssa.Global) []ssa.Instruction {
	users := p.declsMentioning(global.Pkg.Pkg.Path(), global.Name())
	return gather(p, users, func(i *index) []ssa.Instruction { return i.globals[global.String()] })
}

func (p *Program) usersOfFunction(fn *ssa.Function) []*load.Decl {
	if object := fn.Object(); object != nil && object.Pkg() != nil {
		return p.declsMentioning(object.Pkg().Path(), object.Name())
	}
	if d := p.Decl(fn); d != nil {
		return []*load.Decl{d}
	}
	return nil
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
