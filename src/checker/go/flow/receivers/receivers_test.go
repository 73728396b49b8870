package receivers_test

import (
	"slices"
	"strings"
	"testing"

	"typemend/checker/flow/flowtest"
	"typemend/checker/flow/receivers"
)

const source = `package m

import "sync"

type T struct {
	n, m  int
	next  *T
	cache []byte
}

type Guarded struct{ mu sync.Mutex }

func (t *T) bump()        { t.n++ }
func (t *T) Name() string { return "t" }
func (t *T) Keep() *int   { return &t.n }
func (t *T) Size() int    { return t.n }
func (t *T) Reset()       { t = &T{} }
func (t *T) Last() *T     { for t.next != nil { t = t.next }; return t }

func (t T) Direct()        { t.n = 1 }
func (t T) ByCallee()      { t.bump() }
func (t T) FeedsLost()     { t.n++; t.m = t.n }
func (t T) Deferred()      { defer func() { t.m = 0 }() }
func (t T) Read() int      { t.n++; return t.n }
func (t T) Builder() T     { t.n++; return t }
func (t T) BehindPointer() { t.next.n++ }
func (t T) Cached(load func() []byte) int {
	if t.cache == nil { t.cache = load() }
	return len(t.cache)
}
func (g Guarded) Lock()     { g.mu.Lock() }
func (g *Guarded) Peek() int { return 0 }

func NextTurn(ts []T) (sum int) { for _, turn := range ts { sum += turn.n; turn.n = 0 }; return }
func SameTurn(ts []T) (sum int) { for _, kept := range ts { kept.n++; sum += kept.n }; return }
func Parameter(given T)         { given.bump() }
func Scratch(local T) int       { local.n, local.m = 1, 2; return local.n }
`

func parts(writes []receivers.Write) string {
	var all []string
	for _, write := range writes {
		all = append(all, write.Part)
	}
	return strings.Join(all, " ")
}

func TestFacts(t *testing.T) {
	program := flowtest.Load(t, map[string]string{"m.go": source})
	expect := func(t *testing.T, got []string, want ...string) {
		t.Helper()
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	summarise := func(losses []receivers.Loss) (all []string) {
		for _, loss := range losses {
			all = append(all, loss.Method.Name+": "+parts(loss.Writes))
		}
		return all
	}

	t.Run("lost writes", func(t *testing.T) {
		expect(t, summarise(receivers.New(program).LostWrites()),
			"ByCallee: t.n", "Cached: t.cache", "Deferred: t.m", "Direct: t.n", "FeedsLost: t.n t.m", "Lock: g.mu")
	})
	t.Run("reassignments", func(t *testing.T) {
		expect(t, summarise(receivers.New(program).Reassignments()), "Reset: t")
	})
	t.Run("lost copies", func(t *testing.T) {
		var got []string
		for _, lost := range receivers.New(program).LostCopies() {
			got = append(got, parts(lost.Writes))
		}
		expect(t, got, "given.n", "turn.n")
	})
	t.Run("effects", func(t *testing.T) {
		for name, holds := range map[string]func(*receivers.ReceiverEffects) bool{
			"T.bump":       func(e *receivers.ReceiverEffects) bool { return parts(e.Changes) == "t.n" && !e.MayTakeNil },
			"T.Size":       func(e *receivers.ReceiverEffects) bool { return len(e.Changes)+len(e.Leaks) == 0 && !e.NeedsPointer },
			"T.Name":       func(e *receivers.ReceiverEffects) bool { return e.MayTakeNil },
			"T.Keep":       func(e *receivers.ReceiverEffects) bool { return len(e.Leaks) == 1 },
			"T.Builder":    func(e *receivers.ReceiverEffects) bool { return e.IsBuilder },
			"Guarded.Peek": func(e *receivers.ReceiverEffects) bool { return e.NeedsPointer },
		} {
			at := program.Loaded.Declaration(flowtest.Func(t, program, name).Object())
			if effects := receivers.New(program).ReceiverEffects(*at); !holds(effects) {
				t.Errorf("%s: %+v", name, effects)
			}
		}
	})
}
