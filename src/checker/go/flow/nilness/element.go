package nilness

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
)

// fateAsElement follows an interface that is put in a slice, array or map to where elements are read.
func (a *Analysis) fateAsElement(container ssa.Value) fate {
	if site := variadicCall(container); site != nil {
		for _, fn := range a.calleesWithin(site) {
			next := a.fateOfElements(fn.Params[len(fn.Params)-1])
			if a.ownBody(fn) == nil {
				next.comparison.Library = qualifiedName(fn)
			}
			return next.further(1)
		}
	}
	return a.fateOfElements(container).further(2)
}

// variadicCall gives the call whose last arguments were gathered in an array.
func variadicCall(container ssa.Value) ssa.CallInstruction {
	if array, ok := container.(*ssa.Alloc); !ok || array.Comment != "varargs" {
		return nil
	}
	for _, instr := range realUses(container) {
		if slice, ok := instr.(*ssa.Slice); ok {
			site, _ := realUses(slice)[0].(ssa.CallInstruction)
			return site
		}
	}
	return nil
}

// elementsOf is the carrier for the elements of a container.
type elementsOf struct{ container any }

func (a *Analysis) fateOfElements(container ssa.Value) fate {
	if load := asLoad(container); load != nil {
		if p := a.placeAt(load.X); p != nil {
			return a.fateOfElementsIn(p)
		}
	}
	return a.fates.get(elementsOf{container}, func() fate { return a.fateOfContainers([]ssa.Value{container}) })
}

func (a *Analysis) fateOfElementsIn(p place) fate {
	if !a.isOwn(p) {
		return fate{}
	}
	return a.fates.get(elementsOf{p}, func() fate { return a.fateOfContainers(a.readsOf(p)) })
}

func (a *Analysis) fateOfContainers(containers []ssa.Value) fate {
	var reads []ssa.Value
	var passedOn Comparison
	for _, container := range containers {
		for _, use := range usesOf(container) {
			reads = append(reads, elementsRead(use.instr)...)
			passedOn = nearer(passedOn, a.fateOfContainerAt(use).comparison)
		}
	}
	total := a.fateOfReads(reads)
	total.comparison = nearer(total.comparison, passedOn)
	return total
}

func (a *Analysis) fateOfContainerAt(use use) fate {
	switch instr := use.instr.(type) {
	case *ssa.Slice:
		return a.fateOfElements(instr)
	case *ssa.Store:
		if p := a.placeAt(instr.Addr); p != nil {
			return a.fateOfElementsIn(p).further(1)
		}
	case *ssa.Call:
		if builtinName(instr.Common()) == "append" {
			return a.fateOfElements(instr)
		}
		if fn := a.ownBody(instr.Call.StaticCallee()); fn != nil && slices.Contains(instr.Call.Args, use.value) {
			return a.fateOfElements(fn.Params[slices.Index(instr.Call.Args, use.value)]).further(1)
		}
	}
	return fate{}
}

func elementsRead(instr ssa.Instruction) []ssa.Value {
	var reads []ssa.Value
	switch instr := instr.(type) {
	case *ssa.IndexAddr:
		return loadsAmong(realUses(instr))
	case *ssa.Lookup:
		reads = append(reads, resultOf(instr, 0))
	case *ssa.Range:
		for _, next := range realUses(instr) {
			reads = append(reads, resultOf(next.(*ssa.Next), 2))
		}
	}
	return slices.DeleteFunc(reads, func(read ssa.Value) bool { return read == nil })
}

// sendsTo gives the sends on the local channel that a value is received from, if it is.
func sendsTo(value ssa.Value) (sends []*ssa.Send) {
	receive, ok := value.(*ssa.UnOp)
	if !ok || receive.Op != token.ARROW || receive.CommaOk {
		return nil
	}
	channels := []ssa.Value{receive.X}
	if load := asLoad(receive.X); load != nil && guard.Variable(load.X) != nil {
		channels = loadsAmong(guard.Uses(guard.Variable(load.X)))
	}
	for _, channel := range channels {
		for _, use := range realUses(channel) {
			if send, ok := use.(*ssa.Send); ok && send.Chan == channel {
				sends = append(sends, send)
			}
		}
	}
	return sends
}

// receivesNil reports whether nil may have been sent to where the subject is received.
func (s *search) receivesNil(subject ssa.Value) (Source, bool) {
	for _, send := range sendsTo(subject) {
		if f := s.newFrame(send.Parent()); s.nilAt(f, send, f.term(send.X)) {
			if s.found.Kind == "" {
				return Source{Kind: Assignment, Pos: send.Pos()}, true
			}
			return s.found, true
		}
	}
	return Source{}, false
}
