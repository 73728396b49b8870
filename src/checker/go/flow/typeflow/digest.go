package typeflow

import (
	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// A digest has what is looked up in a function, so that a long one is read once however many names lead to it.
type digest struct {
	// mentions are of functions and globals, by their keys.
	mentions map[string][]mention
	// boxes are of defined types and pointers to them, and instantiations the calls of generic functions.
	boxes          []*ssa.MakeInterface
	instantiations []*ssa.CallCommon
	sites          []site
}

func (t *tracer) digestOf(fn *ssa.Function) *digest {
	return t.digests.Get(fn, func() *digest {
		d := &digest{mentions: map[string][]mention{}}
		d.add(fn, map[*ssa.Function]bool{})
		return d
	})
}

func (d *digest) add(fn *ssa.Function, wrappers map[*ssa.Function]bool) {
	var operands []*ssa.Value
	for _, block := range fn.Blocks {
		for _, instr := range block.Instrs {
			if ssautil.Is[*ssa.DebugRef](instr) {
				continue
			}
			d.addInstruction(instr)
			operands = instr.Operands(operands[:0])
			for _, operand := range operands {
				if key := memberKey(*operand); key != "" {
					d.mentions[key] = append(d.mentions[key], mention{*operand, instr})
				}
				// A method value is a wrapper that no package lists, and it calls the method.
				if wrapper, ok := (*operand).(*ssa.Function); ok && isWrapper(wrapper) && !wrappers[wrapper] {
					wrappers[wrapper] = true
					d.add(wrapper, wrappers)
				}
			}
		}
	}
}

func (d *digest) addInstruction(instr ssa.Instruction) {
	if found := writtenSite(instr); found.instr != nil {
		d.sites = append(d.sites, found)
	}
	switch instr := instr.(type) {
	case *ssa.MakeInterface:
		if ssautil.DefinedType(instr.X.Type()) != nil {
			d.boxes = append(d.boxes, instr)
		}
	case ssa.CallInstruction:
		if callee := instr.Common().StaticCallee(); callee != nil && len(callee.TypeArgs()) > 0 {
			d.instantiations = append(d.instantiations, instr.Common())
		}
	}
}
