package report

import (
	"example.com/depot/shelf"
	"example.com/depot/unit"
)

func serial() int { return shelf.Top.Serial }

func name() string { return shelf.Top.Name() }

func size() [2]int { return shelf.Top.Size }

func total() any { return unit.Sum(shelf.Top.Weight(), shelf.Weights.Get()) }

func seen() bool { return shelf.Seen[shelf.Top.Identity] }

func closes() error { return shelf.Door().Close() }
