package nilness

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// usesAsElement follows an interface that is put in a slice, array or map to where elements are read.
func (a *Analysis) usesAsElement(container ssa.Value) useSummary {
	if site := ssautil.GatheringCall(container); site != nil {
		if callees := a.calleesWithin(site); len(callees) > 0 {
			fn := callees[0]
			next := a.usesOfElements(fn.Params[len(fn.Params)-1])
			if a.ownBody(fn) == nil {
				next.comparison.Library = qualifiedName(fn)
			}
			return next.further(1)
		}
	}
	return a.usesOfElements(container).further(2)
}

// elementsOf is the carrier for the elements of a container.
type elementsOf struct{ container any }

func (a *Analysis) usesOfElements(container ssa.Value) useSummary {
	if load := ssautil.AsLoad(container); load != nil {
		if p := a.placeAt(load.X); p != nil {
			return a.usesOfElementsIn(p)
		}
	}
	return a.useSummaries.Get(elementsOf{container}, func() useSummary { return a.usesOfContainers([]ssa.Value{container}) })
}

func (a *Analysis) usesOfElementsIn(p place) useSummary {
	if !a.isOwn(p) {
		return useSummary{}
	}
	return a.useSummaries.Get(elementsOf{p}, func() useSummary { return a.usesOfContainers(a.readsOf(p)) })
}

func (a *Analysis) usesOfContainers(containers []ssa.Value) useSummary {
	var reads []ssa.Value
	var passedOn Comparison
	for _, container := range containers {
		for _, use := range usesOf(container) {
			reads = append(reads, elementsRead(use.instr)...)
			passedOn = nearer(passedOn, a.usesOfContainerAt(use).comparison)
		}
	}
	total := a.usesOfReads(reads)
	total.comparison = nearer(total.comparison, passedOn)
	return total
}

func (a *Analysis) usesOfContainerAt(use use) useSummary {
	switch instr := use.instr.(type) {
	case *ssa.Slice:
		return a.usesOfElements(instr)
	case *ssa.Store:
		if p := a.placeAt(instr.Addr); p != nil {
			return a.usesOfElementsIn(p).further(1)
		}
	case *ssa.Call:
		if ssautil.BuiltinName(instr.Common()) == "append" {
			return a.usesOfElements(instr)
		}
		if fn := a.ownBody(instr.Call.StaticCallee()); fn != nil && slices.Contains(instr.Call.Args, use.value) {
			return a.usesOfElements(fn.Params[slices.Index(instr.Call.Args, use.value)]).further(1)
		}
	}
	return useSummary{}
}

func elementsRead(instr ssa.Instruction) []ssa.Value {
	var reads []ssa.Value
	switch instr := instr.(type) {
	case *ssa.IndexAddr:
		return loadsAmong(ssautil.Referrers(instr))
	case *ssa.Lookup:
		reads = append(reads, ssautil.ResultOf(instr, 0))
	case *ssa.Range:
		for _, next := range ssautil.Referrers(instr) {
			reads = append(reads, ssautil.ResultOf(next.(*ssa.Next), 2))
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
	if load := ssautil.AsLoad(receive.X); load != nil && ssautil.Variable(load.X) != nil {
		channels = loadsAmong(ssautil.Uses(ssautil.Variable(load.X)))
	}
	for _, channel := range channels {
		for _, use := range ssautil.Referrers(channel) {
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
