package receivers

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// An access is an effect on a variable, and the instruction that has it.
type access struct {
	effect
	at   ssa.Instruction
	when timing
	// value is what a load gives or a store stores. The effects of a call have none.
	value ssa.Value
	// callee is the function that has the effect, if it is not the instruction's own.
	callee *ssa.Function
	// given is the part whose address the callee is given.
	given path
	// isCache is set on a write that is read, but was meant to serve later calls too.
	isCache bool
}

type timing int

const (
	now timing = iota
	atExit
	anyTime
)

// A reference leads to a part of the variable in question.
type reference struct {
	path path
	// boxed marks the address of a captured variable that holds the address.
	boxed bool
}

// accessesThrough lists what a function does to the memory that one of its values points to.
func (a *Analysis) accessesThrough(root ssa.Value) []access {
	collector := collector{Analysis: a}
	collector.follow(root, reference{})
	return collector.accesses
}

type collector struct {
	*Analysis
	accesses []access
	// A call that passes the address back to the parameter root has the assumed effects.
	root     ssa.Value
	assumed  *summary
	recurses bool
}

func (c *collector) add(at ssa.Instruction, kind effectKind, part path, value ssa.Value) {
	c.accesses = append(c.accesses, access{effect: effect{kind: kind, path: part, zeroes: kind == writes && isZero(value)}, at: at, value: value})
}

func (c *collector) follow(address ssa.Value, to reference) {
	for _, use := range ssautil.Referrers(address) {
		if closure, ok := use.(*ssa.MakeClosure); ok {
			c.captured(closure, address, to)
		} else if to.boxed {
			c.useOfBox(use, address, to.path)
		} else {
			c.useOfAddress(use, address, to.path)
		}
	}
}

func (c *collector) useOfBox(use ssa.Instruction, box ssa.Value, part path) {
	if load, ok := use.(*ssa.UnOp); ok {
		c.follow(load, reference{path: part})
	} else if store, ok := use.(*ssa.Store); !ok || store.Addr != box {
		c.add(use, escapes, part, nil)
	}
}

func (c *collector) useOfAddress(use ssa.Instruction, address ssa.Value, part path) {
	switch use := use.(type) {
	case *ssa.FieldAddr:
		c.follow(use, reference{path: part.field(use)})
	case *ssa.IndexAddr:
		c.follow(use, reference{path: part + element})
	case *ssa.Slice, *ssa.ChangeType:
		c.follow(use.(ssa.Value), reference{path: part})
	case *ssa.UnOp:
		c.loaded(use, part)
	case *ssa.Convert:
		c.add(use, choose(ssautil.IsString(use.Type()), reads, escapes), part, nil)
	case *ssa.BinOp:
		c.add(use, compares, part, nil)
	case *ssa.Store:
		c.stored(use, address, part)
	case *ssa.Return:
		c.add(use, choose(len(use.Results) == 1, returns, escapes), part, nil)
	case *ssa.MakeInterface:
		c.wrapped(use, part)
	case ssa.CallInstruction:
		c.passed(use, address, part)
	default:
		c.add(use, escapes, part, nil)
	}
}

func (c *collector) loaded(load *ssa.UnOp, part path) {
	for _, read := range c.partsRead(load) {
		c.add(load, reads, part+read, choose[ssa.Value](read == whole, load, nil))
	}
}

func (c *collector) stored(store *ssa.Store, address ssa.Value, part path) {
	switch {
	case store.Val == address && isOnlyStore(store):
		c.follow(store.Addr, reference{path: part, boxed: true})
	case store.Val == address:
		c.add(store, escapes, part, nil)
	case !initializes(store, address):
		c.add(store, writes, part, store.Val)
	}
}

func isOnlyStore(store *ssa.Store) bool {
	variable, ok := store.Addr.(*ssa.Alloc)
	return ok && !slices.ContainsFunc(ssautil.Uses(variable), func(use ssa.Instruction) bool {
		_, isStore := use.(*ssa.Store)
		return isStore && use != store
	})
}

// initializes tells whether a store puts a parameter, or a loop's element, into the variable that holds it.
func initializes(store *ssa.Store, variable ssa.Value) bool {
	if !ssautil.Is[*ssa.Alloc](variable) || store.Addr != variable {
		return false
	}
	return variable.Pos() == choose(ssautil.Is[*ssa.Parameter](store.Val), store.Val.Pos(), store.Pos())
}

func (c *collector) passed(call ssa.CallInstruction, address ssa.Value, part path) {
	common := call.Common()
	for index, argument := range common.Args {
		if argument != address {
			continue
		}
		callee := common.StaticCallee()
		if builtin, ok := common.Value.(*ssa.Builtin); ok {
			c.apply(call, timingOf(call), nil, part, builtinEffects(builtin, index))
		} else if callee != nil {
			c.apply(call, timingOf(call), callee, part, c.parameterSummary(callee, index))
		} else {
			c.add(call, escapes, part, nil)
		}
	}
}

func (c *collector) captured(closure *ssa.MakeClosure, address ssa.Value, to reference) {
	fn := closure.Fn.(*ssa.Function)
	for index, binding := range closure.Bindings {
		if binding != address {
			continue
		}
		summary := c.summarize(fn.FreeVars[index], to.boxed)
		if call, ok := ssautil.OnlyUse(closure).(ssa.CallInstruction); ok && call.Common().Value == closure {
			c.apply(call, timingOf(call), fn, to.path, summary)
		} else {
			c.apply(closure, anyTime, fn, to.path, summary)
		}
	}
}

// wrapped handles an address in an interface, which escapes unless it goes straight to something that fills it in.
func (c *collector) wrapped(wrapper *ssa.MakeInterface, part path) {
	if call := c.fillingCall(wrapper); call != nil {
		c.apply(call, timingOf(call), call.Common().StaticCallee(), part, updating)
	} else if call, ok := ssautil.OnlyUse(wrapper).(ssa.CallInstruction); ok && lendsLock(call, wrapper) {
		c.apply(call, timingOf(call), call.Common().StaticCallee(), part, locking)
	} else {
		c.add(wrapper, escapes, part, nil)
	}
}

func (c *collector) fillingCall(wrapper *ssa.MakeInterface) ssa.CallInstruction {
	use := ssautil.OnlyUse(wrapper)
	if call, ok := use.(ssa.CallInstruction); ok && changesThroughInterface(call, wrapper) {
		return call
	}
	pointer, ok := wrapper.X.Type().Underlying().(*types.Pointer)
	if use == nil || !ok || !holdsOwnData(pointer.Elem()) {
		return nil
	}
	return c.sinks.DecodingCall(wrapper)
}

// holdsOwnData tells whether a decoder that fills a value of this type changes the value itself,
// rather than only what it refers to.
func holdsOwnData(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic, *types.Slice, *types.Array:
		return true
	case *types.Struct:
		for field := range t.Fields() {
			if holdsOwnData(field.Type()) {
				return true
			}
		}
	}
	return false
}

func (c *collector) apply(at ssa.Instruction, when timing, callee *ssa.Function, part path, summary *summary) {
	for _, effect := range summary.effects {
		effect.path = part + effect.path
		effect.contained = summary.contained
		if effect.kind == returns {
			c.returned(at, effect.path, summary.isFluent)
		} else {
			c.accesses = append(c.accesses, access{effect: effect, at: at, when: choose(effect.lingers, anyTime, when), callee: callee, given: part})
		}
	}
}

// returned goes on with an address that a callee gives back.
func (c *collector) returned(at ssa.Instruction, part path, always bool) {
	if call, ok := at.(*ssa.Call); ok && always {
		c.follow(call, reference{path: part})
	} else if result, ok := at.(ssa.Value); ok && len(ssautil.Referrers(result)) > 0 {
		c.add(at, escapes, part, nil)
	}
}

func timingOf(call ssa.CallInstruction) timing {
	switch call.(type) {
	case *ssa.Defer:
		return atExit
	case *ssa.Go:
		return anyTime
	}
	return now
}

// position is where the source has the access.
func (a access) position() token.Pos {
	if closure, ok := a.at.(*ssa.MakeClosure); ok && !closure.Pos().IsValid() {
		return closure.Fn.Pos()
	}
	if call, ok := a.at.(ssa.CallInstruction); ok {
		return call.Common().Pos()
	}
	return a.at.Pos()
}
