package main

import (
	"encoding/json"
	"fmt"
	"sync"

	"typemend/checker/load"
	"typemend/checker/query"
	"typemend/checker/wire"
	"typemend/checker/workspace"
)

// A server holds one review's state. "open" must be answered before anything else is asked.
type server struct {
	session   *load.Session
	workspace *workspace.Workspace
	programs  sync.Map // The ID of its "load" request to *query.Program.
}

// params has the fields of every request that the server itself reads.
type params struct {
	Root, Scratch string
	Confined      bool
	Dirs, Tags    []string
	Choice        workspace.Choice
	Config        load.Config
	Host          int
	Program       int
	At            wire.Span
}

type loaded struct {
	Program int `json:"program"`
	// Refusal is the go command's words for a module that it cannot list.
	Refusal string `json:"refusal,omitempty"`
}

func (s *server) handle(r request) (response, error) {
	var p params
	if err := json.Unmarshal(r.Params, &p); err != nil {
		return response{}, err
	}
	result, err := s.answer(r, p)
	if err != nil {
		return response{}, err
	}
	out := response{ID: r.ID}
	if out.Result, err = json.Marshal(result); err != nil {
		return response{}, err
	}
	if program := s.program(p.Program); program != nil {
		// An answer about no one place, as flow facts are, is seen from the whole repository.
		describer := wire.Describer{Program: p.Program, IsHome: program.Flow().InRepository, Sizes: program.Sizes, Declare: program.Declaration}
		if u, ok := program.UnitOf(p.At.Path); ok {
			describer.IsHome = func(path string) bool { return path == u.Path() }
		}
		out.Types, err = describer.TypesIn(out.Result)
	}
	return out, err
}

func (s *server) answer(r request, p params) (result any, err error) {
	program := s.program(p.Program)
	switch r.Method {
	case "open":
		s.session = load.NewSession(p.Root, p.Scratch, p.Confined)
		s.workspace, err = workspace.Scan(s.session, !p.Confined)
		return s.workspace, err
	case "cover":
		return s.workspace.Cover(p.Dirs, p.Tags), nil
	case "distinguish":
		return s.workspace.Distinguish(p.Choice), nil
	case "load":
		fresh, err := s.session.Load(p.Config, s.loaded(p.Program), s.loaded(p.Host))
		if err != nil {
			return loaded{Refusal: err.Error()}, nil
		}
		s.programs.Store(r.ID, query.NewProgram(fresh))
		return loaded{Program: r.ID}, nil
	case "release":
		s.programs.Delete(p.Program)
		wire.Release(p.Program)
		return nil, nil
	}
	if program == nil {
		return nil, fmt.Errorf("there is no program %d", p.Program)
	}
	return program.Ask(r.Method, r.Params)
}

func (s *server) program(id int) *query.Program {
	found, _ := s.programs.Load(id)
	program, _ := found.(*query.Program)
	return program
}

func (s *server) loaded(id int) *load.Program {
	if program := s.program(id); program != nil {
		return program.Program
	}
	return nil
}
