package sinks

const (
	// maxHelpers is how many of the functions that a method leads to are searched for a copy of its receiver.
	maxHelpers = 48
	// maxCarriers is how many values one source is followed through. One that needs more is taken to escape.
	maxCarriers = 2000
)
