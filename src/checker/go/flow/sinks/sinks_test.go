package sinks_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"typemend/checker/flow/flowtest"
	"typemend/checker/flow/sinks"
)

const source = `package m

import (
	"encoding/json"
	"fmt"
)

type Pin struct{ N int }
type Card struct{ Pins []Pin; Spare Pin }

func (*Pin) String() string               { return "" }
func (*Pin) MarshalJSON() ([]byte, error) { return nil, nil }

func logf(format string, args ...any) { fmt.Printf("> "+format, args...) }
func load(into any) error             { return json.Unmarshal(nil, into) }

func Print(printed, wrapped, raw Pin) { fmt.Println(printed); logf("%d %v", raw, wrapped) }
func Encode(card, addressed Card, listed []Pin, mapped map[int]Pin) {
	json.Marshal(card); json.Marshal(&addressed); json.Marshal(listed); json.Marshal(mapped)
}
func Decode(value Card, pointer *Card) {
	var unset *Card
	load(value); load(pointer); json.Unmarshal(nil, unset)
}
`

func TestFacts(t *testing.T) {
	program := flowtest.Load(t, map[string]string{"m.go": source})
	var got []string
	for _, skip := range sinks.New(program).Skips() {
		got = append(got, fmt.Sprint(skip.Value.Variable, skip.Misses[0].Part, " skips ", skip.Misses[0].Method.Name, " in ", skip.Sink, ", address helps: ", skip.AddressHelps))
	}
	for _, target := range sinks.New(program).BadTargets() {
		got = append(got, fmt.Sprintf("%s is not filled through %q, nil: %t", target.Value.Variable, target.Wrapper, target.IsNil))
	}
	want := []string{
		"printed skips String in fmt.Println, address helps: true",
		"wrapped skips String in fmt.Printf, address helps: true",
		"card.Spare skips MarshalJSON in json.Marshal, address helps: true",
		"mapped[] skips MarshalJSON in json.Marshal, address helps: false",
		`value is not filled through "load", nil: false`,
		`unset is not filled through "", nil: true`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s", strings.Join(got, "\n"))
	}
}
