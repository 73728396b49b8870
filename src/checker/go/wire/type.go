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
	ids   map[types.Type]int
	types []types.Type
}{ids: map[types.Type]int{}}

func handleOf(t types.Type) int {
	handles.Lock()
	defer handles.Unlock()
	id, ok := handles.ids[t]
	if !ok {
		id = len(handles.types)
		handles.ids[t] = id
		handles.types = append(handles.types, t)
	}
	return id
}

func typeOf(id int) types.Type {
	handles.Lock()
	defer handles.Unlock()
	if id < 0 || id >= len(handles.types) {
		return nil
	}
	return handles.types[id]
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
		r.Type = typeOf(id)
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
