package query

import (
	"go/types"

	"typemend/checker/flow/receivers"
	"typemend/checker/flow/sinks"
	"typemend/checker/wire"
)

func init() {
	register("lostWrites", func(p *Program, _ struct{}) []receivers.Loss { return receivers.New(p.Flow()).LostWrites() })
	register("lostCopies", func(p *Program, _ struct{}) []receivers.LostCopy { return receivers.New(p.Flow()).LostCopies() })
	register("reassignedReceivers", func(p *Program, _ struct{}) []receivers.Loss { return receivers.New(p.Flow()).Reassignments() })
	register("skippedMethods", func(p *Program, _ struct{}) []sinks.Skip { return sinks.New(p.Flow()).Skips() })
	register("badDecodeTargets", func(p *Program, _ struct{}) []sinks.BadTarget { return sinks.New(p.Flow()).BadTargets() })
	register("receiverEffects", func(p *Program, params at) *receivers.ReceiverEffects {
		return receivers.New(p.Flow()).ReceiverEffects(params.At)
	})
	register("valueMethodUses", func(p *Program, params at) *receivers.Uses {
		return receivers.New(p.Flow()).UsesOf(params.At, p.wantedType)
	})
}

func (p *Program) wantedType(at wire.Span) types.Type {
	if place, ok := p.Locate(at); ok {
		if wanted := p.wanted(place); wanted != nil {
			return wanted.Type.Type
		}
	}
	return nil
}
