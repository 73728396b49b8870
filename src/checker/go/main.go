// The checker gives typemend facts about Go code. It lives for one review, in the root of the checkout.
// Each line of its input is a request, and each line of its output answers one, in any order.
package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"

	"typemend/checker/buildcache"
)

type request struct {
	ID     int
	Method string
	Params json.RawMessage
}

type response struct {
	ID     int             `json:"id"`
	Result json.RawMessage `json:"result,omitempty"`
	// Types describes the type handles in Result.
	Types []json.RawMessage `json:"types,omitempty"`
	Error string            `json:"error,omitempty"`
}

func main() {
	// As `checker build-cache OWN SHARED`, it is the go command's GOCACHEPROG.
	if len(os.Args) == 4 && os.Args[1] == "build-cache" {
		if err := buildcache.Serve(os.Stdin, os.Stdout, os.Args[2], os.Args[3]); err != nil {
			fmt.Fprintln(os.Stderr, "build cache:", err)
			os.Exit(2)
		}
		return
	}
	go paceCollector()
	var s server
	var writing sync.Mutex
	output := json.NewEncoder(os.Stdout)
	for input := json.NewDecoder(bufio.NewReader(os.Stdin)); ; {
		var r request
		if err := input.Decode(&r); err == io.EOF {
			return
		} else if err != nil {
			fmt.Fprintln(os.Stderr, "unreadable request:", err)
			os.Exit(2)
		}
		go func() {
			answer := respond(&s, r)
			writing.Lock()
			defer writing.Unlock()
			if output.Encode(answer) != nil {
				os.Exit(2)
			}
		}()
	}
}

func respond(s *server, r request) (answer response) {
	defer func() {
		if cause := recover(); cause != nil {
			answer = response{ID: r.ID, Error: fmt.Sprintf("panic: %v\n%s", cause, debug.Stack())}
		}
	}()
	answer, err := s.handle(r)
	if err != nil {
		return response{ID: r.ID, Error: err.Error()}
	}
	return answer
}
