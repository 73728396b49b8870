package report

import (
	"io"

	"example.com/depot/ledger"
	"example.com/depot/shelf"
)

func replay(journal ledger.Journal) { io.Copy(io.Discard, journal) }

func tallied() io.Writer { return &ledger.Tally{} }

func opening() { shelf.Top.Put(ledger.Opened) }

func closing() [2]bool { return ledger.Closed }
