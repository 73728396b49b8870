// Oracle type-checks whole packages with plain go/types, and lists mutations of their declarations.
// It judges the checker, and so shares no code with it. It reads requests and writes answers as JSON lines.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"runtime/debug"
)

type request struct {
	// Ask is "errors", "targets" or "mutants".
	Ask string
	// Overlay replaces files of the repository. A nil text removes one.
	Overlay map[string]*string
	// Target and Dirs say what "errors" checks. No dirs means all.
	Target target
	Dirs   []string
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: oracle ROOT")
	}
	debug.SetGCPercent(200)
	repo := openRepository(os.Args[1])
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var req request
		if err := in.Decode(&req); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			log.Fatal(err)
		}
		must(0, out.Encode(answer(repo, req)))
	}
}

func answer(repo *repository, req request) any {
	state := repo.with(req.Overlay)
	switch req.Ask {
	case "errors":
		if req.Dirs == nil {
			req.Dirs = repo.dirs
		}
		return state.errorsOn(req.Target, req.Dirs)
	case "targets":
		return state.demands()
	case "mutants":
		return mutantsOf(state)
	}
	panic(fmt.Sprintf("unknown request %q", req.Ask))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
