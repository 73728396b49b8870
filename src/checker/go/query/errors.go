package query

import (
	"typemend/checker/flow"
	"typemend/checker/load"
)

func init() {
	register("check", check)
	register("try", try)
	register("flowGaps", func(p *Program, _ struct{}) flow.Gaps { return p.Flow().Gaps() })
	register("forgetFlow", func(p *Program, _ struct{}) bool { return p.flow.Swap(nil) != nil })
}

func try(p *Program, params struct {
	Edits []load.Edit
	Final bool
}) load.Outcome {
	return p.Try(params.Edits, params.Final)
}

type checked struct {
	Errors      []*load.Error  `json:"errors"`
	Packages    []load.Summary `json:"packages"`
	Unavailable []string       `json:"unavailable"`
	Assembled   []string       `json:"assembled"`
}

func check(p *Program, _ struct{}) checked {
	return checked{p.Errors(), p.Summaries(), p.Unavailable(), p.Assembled()}
}
