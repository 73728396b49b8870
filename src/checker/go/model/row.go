package model

import (
	"cmp"
	"regexp"
	"sync"
)

// A row gives facts about the functions whose package and name match. A method's name is "Type.Method".
type row struct {
	packages, names string
	facts           Function
}

// lookUp joins the rows about a function. Where two say the same kind of thing, the first counts.
func lookUp(key name) Function {
	qualified := key.function
	if key.receiver != "" {
		qualified = key.receiver + "." + key.function
	}
	total := Function{isMethod: key.receiver != ""}
	for _, row := range rowsOf(key.pkg) {
		if matches(row.names, qualified) {
			total.add(row.facts)
		}
	}
	return total
}

func (f *Function) add(more Function) {
	f.NeverReturns = f.NeverReturns || more.NeverReturns
	f.Pure = f.Pure || more.Pure
	f.Observes = f.Observes || more.Observes
	f.NeverNil = f.NeverNil || more.NeverNil
	f.NeverEmpty = f.NeverEmpty || more.NeverEmpty
	f.Asserts = f.Asserts || more.Asserts
	f.MakesError = f.MakesError || more.MakesError
	f.Wraps = f.Wraps || more.Wraps
	f.Clones = f.Clones || more.Clones
	f.Fills = f.Fills || more.Fills
	f.Reflects = f.Reflects || more.Reflects
	f.Loads = f.Loads || more.Loads
	f.FailsWhenDone = f.FailsWhenDone || more.FailsWhenDone
	f.FailsTest = f.FailsTest || more.FailsTest
	f.Requires = cmp.Or(f.Requires, more.Requires)
	f.Encoder = cmp.Or(f.Encoder, more.Encoder)
	f.Decoder = cmp.Or(f.Decoder, more.Decoder)
	f.Container = cmp.Or(f.Container, more.Container)
	f.Receiver = cmp.Or(f.Receiver, more.Receiver)
	if f.params == nil && f.rest == Unknown {
		f.params, f.rest = more.params, more.rest
	}
}

var rowsByPackage, patterns sync.Map

func rowsOf(pkg string) []row {
	found, ok := rowsByPackage.Load(pkg)
	if !ok {
		var rows []row
		for _, row := range table {
			if matches(row.packages, pkg) {
				rows = append(rows, row)
			}
		}
		found, _ = rowsByPackage.LoadOrStore(pkg, rows)
	}
	return found.([]row)
}

func matches(pattern, text string) bool {
	compiled, ok := patterns.Load(pattern)
	if !ok {
		compiled, _ = patterns.LoadOrStore(pattern, regexp.MustCompile("^(?:"+pattern+")$"))
	}
	return compiled.(*regexp.Regexp).MatchString(text)
}
