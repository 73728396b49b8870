package part

import "example.com/depot/unit"

type Namer interface {
	Name() unit.Label
}

type Weigher interface {
	Weight() unit.Grams
}

type Item interface {
	Namer
	Weigher
}

type Visit func(Item) bool
