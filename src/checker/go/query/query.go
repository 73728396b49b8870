// Package query answers questions about a loaded program. Each file registers its own.
package query

import (
	"encoding/json"
	"fmt"
	"sync"
	"sync/atomic"

	"typemend/checker/flow"
	"typemend/checker/flow/impact"
	"typemend/checker/load"
	"typemend/checker/wire"
)

// A Program is what a question is asked of.
type Program struct {
	*load.Program
	flow atomic.Pointer[flow.Program]
}

func NewProgram(loaded *load.Program) *Program {
	return &Program{Program: loaded}
}

// Flow builds nothing until it is asked.
func (p *Program) Flow() *flow.Program {
	for {
		if current := p.flow.Load(); current != nil {
			return current
		}
		fresh := flow.NewProgram(p.Program)
		fresh.Impacted = sync.OnceValue(func() []*load.Decl { return impact.Affected(fresh) })
		p.flow.CompareAndSwap(nil, fresh)
	}
}

var questions = map[string]func(*Program, json.RawMessage) (any, error){}

// register adds a question. Its parameters are decoded from JSON, where a wire.TypeRef is a handle.
// Different questions run at the same time.
func register[Params, Answer any](name string, answer func(*Program, Params) Answer) {
	questions[name] = func(p *Program, encoded json.RawMessage) (any, error) {
		var params Params
		if err := json.Unmarshal(encoded, &params); err != nil {
			return nil, err
		}
		return answer(p, params), nil
	}
}

func (p *Program) Ask(name string, params json.RawMessage) (any, error) {
	question, ok := questions[name]
	if !ok {
		return nil, fmt.Errorf("there is no question %q", name)
	}
	return question(p, params)
}

// at is the parameters of a question about one place.
type at struct {
	At wire.Span
}
