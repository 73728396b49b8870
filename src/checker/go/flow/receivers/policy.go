package receivers

const (
	// maxPasses is how often a function that calls itself is summarised again with what was found.
	maxPasses = 4
	// maxCallDepth is how many calls deep an address is followed. Beyond that it escapes.
	maxCallDepth = 12
	// maxComputation is how many instructions back a cached value is searched for the call that makes it.
	maxComputation = 32
)
