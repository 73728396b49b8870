package report

import (
	"example.com/depot/part"
	"example.com/depot/shelf"
)

func Twice() int { return part.Double(2) }

func Fill() { shelf.Top.Put(1) }

func Title() string { return shelf.Shout(shelf.Top.Maker) }
