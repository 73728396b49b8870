package query

import (
	"typemend/checker/flow"
	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("check", check)
	register("try", try)
	register("differsOn", func(p *Program, params struct{ Further []load.Target }) []bool { return p.DiffersOn(params.Further) })
	register("generateLines", func(p *Program, _ struct{}) []wire.Note { return p.GenerateLines() })
	register("declaresAlike", func(p *Program, _ struct{}) bool { return p.DeclaresAlike() })
	register("flowRoots", flowRoots)
	register("isSelfContained", isSelfContained)
	register("flowVariants", flowVariants)
	register("flowGaps", func(p *Program, _ struct{}) flow.Gaps { return p.Flow().Gaps() })
	register("forgetFlow", func(p *Program, _ struct{}) bool { return p.flow.Swap(nil) != nil })
}

func try(p *Program, params struct {
	Edits   []load.Edit
	Final   bool
	Further []load.Target
}) load.Outcome {
	return p.Try(params.Edits, params.Final, params.Further)
}

type checked struct {
	Errors         []*load.Error  `json:"errors"`
	Packages       []load.Summary `json:"packages"`
	Unavailable    []string       `json:"unavailable"`
	UnavailableFor []string       `json:"unavailableFor"`
	Assembled      []string       `json:"assembled"`
}

func check(p *Program, _ struct{}) checked {
	unavailable, dirs := p.Unavailable()
	return checked{p.Errors(), p.Summaries(), unavailable, dirs, p.Assembled()}
}

func flowRoots(p *Program, _ struct{}) (names []load.DeclName) {
	for _, d := range append(p.Reviewed(), p.Flow().Impacted()...) {
		names = append(names, d.Name())
	}
	return names
}

func flowVariants(p *Program, _ struct{}) (variants []string) {
	for _, d := range append(p.Reviewed(), p.Flow().Impacted()...) {
		variants = append(variants, d.Variant())
	}
	return variants
}

// isSelfContained follows the flow from the change first, which shows whether that leads to importers.
func isSelfContained(p *Program, _ struct{}) bool {
	p.Flow().Impacted()
	return p.IsSelfContained()
}
