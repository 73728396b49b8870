package model

import (
	"go/importer"
	"go/types"
	"strings"
	"testing"
)

var standard = importer.Default()

// object finds "sync Mutex" or "sync Mutex Lock" in the standard library.
func object(t *testing.T, name string) types.Object {
	parts := strings.Fields(name)
	pkg, err := standard.Import(parts[0])
	if err != nil {
		t.Fatal(err)
	}
	found := pkg.Scope().Lookup(parts[1])
	if len(parts) == 3 {
		found, _, _ = types.LookupFieldOrMethod(found.Type(), true, pkg, parts[2])
	}
	return found
}

func TestFunctions(t *testing.T) {
	for name, holds := range map[string]func(Function) bool{
		"log Logger Fatalf":         func(f Function) bool { return f.NeverReturns && f.Encoder == Printer },
		"testing TB Skip":           func(f Function) bool { return f.NeverReturns && !f.FailsTest },
		"testing T Errorf":          func(f Function) bool { return !f.NeverReturns && f.FailsTest },
		"fmt Errorf":                func(f Function) bool { return f.NeverNil && f.Wraps && !f.Param(1).OnlyReads() },
		"fmt Fprintf":               func(f Function) bool { return f.Param(0).Has(Writes) && f.Param(5).OnlyReads() },
		"errors Join":               func(f Function) bool { return f.Wraps && !f.NeverNil },
		"errors As":                 func(f Function) bool { return !f.Pure && f.Param(1).Has(Writes) },
		"strings ToUpper":           func(f Function) bool { return f.Pure },
		"strings Map":               func(f Function) bool { return !f.Pure },
		"strings Builder Grow":      func(f Function) bool { return !f.Pure && f.Argument(0).Has(Writes) },
		"sync RWMutex RUnlock":      func(f Function) bool { return f.Receiver == Locks },
		"sync Map Store":            func(f Function) bool { return f.Container.Writes == 2 && f.Argument(2).Has(Keeps) },
		"sync/atomic Pointer Load":  func(f Function) bool { return f.Receiver.OnlyReads() },
		"encoding/json Unmarshal":   func(f Function) bool { return f.Decoder.JSON && f.Param(1).Has(Writes) },
		"database/sql Rows Scan":    func(f Function) bool { return f.Decoder != nil && f.Param(3).Has(Writes) },
		"database/sql Scanner Scan": func(f Function) bool { return f.Decoder == nil },
		"os Remove":                 func(f Function) bool { return !f.Pure && f.Param(0) == Unknown },
	} {
		if facts := Of(object(t, name).(*types.Func)); !holds(facts) {
			t.Errorf("%s: %+v", name, facts)
		}
	}
}

func TestEveryPatternCompiles(t *testing.T) {
	for _, row := range table {
		if matches(row.packages, "example.com/m") || matches(row.names, "") && row.names != anything {
			t.Errorf("%s %s matches too much", row.packages, row.names)
		}
	}
}

func TestUncopyable(t *testing.T) {
	for name, want := range map[string]string{
		"sync WaitGroup":  "sync.WaitGroup",
		"log Logger":      "sync.Mutex",
		"strings Builder": "strings.Builder",
		"time Time":       "",
		"sync Locker":     "",
	} {
		got := ""
		if part := Uncopyable(object(t, name).Type()); part != nil {
			got = part.String()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
