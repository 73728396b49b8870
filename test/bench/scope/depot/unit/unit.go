// Package unit is the lowest layer of a module that exists to be mutated. Its declarations are used far from
// where they stand, and mostly without being named: through aliases, embedding and inferred types.
package unit

type Grams int

type Count = int

type Label = string

type Bytes = []byte

type Pair = struct {
	Low, High int `range:"closed"`
}

type Grade uint8

const (
	Rough Grade = iota
	Fine
	Finest
	grades
)

const (
	Gap     = " "
	WideGap = "  "
	NoGap   = ""
)

const (
	Rows    = 2
	Columns = 3
	Cells   = Rows * Columns
)

const Heaviest = 100

var GradeNames = [grades]string{Rough: "rough", Fine: "fine", Finest: "finest"}
