package ledger

import (
	"strings"

	"example.com/depot/unit"
)

type Journal struct{ *strings.Reader }

type Tally struct{ written int }

func (t *Tally) Write(data unit.Bytes) (int, error) {
	t.written += len(data)
	return len(data), nil
}

type Clerk struct{ Badge int }

var latest = &Gap{}

var Opened unit.Grams = 1

var Closed [unit.Rows]bool
