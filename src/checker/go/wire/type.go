package wire

import (
	"fmt"
	"go/types"
	"regexp"
	"strconv"
	"sync"
)

// A TypeRef stands for a type in an answer. It is sent as a handle, and the type is described beside the answer.
type TypeRef struct {
	types.Type
}

// Type refers to t. A nil t is sent as null.
func Type(t types.Type) TypeRef { return TypeRef{t} }

// Handles are per process because encoding/json gives a marshaller no context. The process serves one review.
var handles = struct {
	sync.Mutex
	last int
	ids  map[types.Type]int
	byID map[int]*handle
}{ids: map[types.Type]int{}, byID: map[int]*handle{}}

type handle struct {
	types.Type
	// owners is the programs in whose answers it was sent.
	owners map[int]bool
}

func handleOf(t types.Type) int {
	handles.Lock()
	defer handles.Unlock()
	if _, ok := handles.ids[t]; !ok {
		handles.last++
		handles.ids[t], handles.byID[handles.last] = handles.last, &handle{t, map[int]bool{}}
	}
	return handles.ids[t]
}

// typeOf gives the type of a handle, or nil. An owner other than 0 keeps the handle until it is released.
func typeOf(id, owner int) types.Type {
	handles.Lock()
	defer handles.Unlock()
	h, ok := handles.byID[id]
	if !ok {
		return nil
	}
	if owner != 0 {
		h.owners[owner] = true
	}
	return h.Type
}

// Release drops the handles that only this program has sent. One type holds on to its whole package graph.
func Release(owner int) {
	handles.Lock()
	defer handles.Unlock()
	for id, h := range handles.byID {
		if h.owners[owner] && len(h.owners) == 1 {
			delete(handles.byID, id)
			delete(handles.ids, h.Type)
		}
		delete(h.owners, owner)
	}
}

func (r TypeRef) MarshalJSON() ([]byte, error) {
	if r.Type == nil {
		return []byte("null"), nil
	}
	return fmt.Appendf(nil, `{"$type":%d}`, handleOf(r.Type)), nil
}

// UnmarshalJSON reads the bare handle that a question holds.
func (r *TypeRef) UnmarshalJSON(data []byte) error {
	if id, err := strconv.Atoi(string(data)); err == nil {
		r.Type = typeOf(id, 0)
	}
	if r.Type == nil {
		return fmt.Errorf("%s is not a type handle", data)
	}
	return nil
}

// Quotes inside a JSON string are escaped, so source text cannot match this.
var handlePattern = regexp.MustCompile(`\{"\$type":(\d+)\}`)

func handlesIn(encoded []byte) []int {
	var ids []int
	for _, match := range handlePattern.FindAllSubmatch(encoded, -1) {
		id, _ := strconv.Atoi(string(match[1]))
		ids = append(ids, id)
	}
	return ids
}
