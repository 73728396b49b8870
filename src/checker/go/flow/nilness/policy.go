package nilness

// How far one search goes.
const (
	// maxSteps bounds the blocks that one search walks, which keeps the analysis linear in the number of conversions.
	maxSteps = 2000
	// maxProbeSteps bounds a search that only settles a side question.
	maxProbeSteps = 125
	// maxVariants is how many states a block keeps apart before it keeps only what they share.
	maxVariants = 6
	// maxSpelling is how deep an expression is taken apart.
	maxSpelling = 10
	// maxDepth is how many calls deep the search follows the subject itself.
	maxDepth = 8
	// maxSideDepth is how deep it looks into calls that only test or set it.
	maxSideDepth = 4
	// maxCheckBlocks is how large a function may be to count as a check of its arguments.
	maxCheckBlocks = 32
	// maxHeight is how many callers up it follows a parameter.
	maxHeight = 3
	// maxCallers is how many calls of one function it tries.
	maxCallers = 32
	// maxImplementations is how many functions a call may stand for before it counts as unknown.
	maxImplementations = 8
	// maxSetterDistance is how many calls away a store may be for a call to count as setting its place.
	maxSetterDistance = 3
	// maxConstructions is how many of the places that make a struct are searched for an unset field.
	maxConstructions = 16
	// maxReturns is how many returns in a row an interface is followed through.
	maxReturns = 3
	// maxReach is how many calls away from the functions under review a conversion is still examined.
	maxReach = 3
)

// An interface other than error may hold nil on purpose, so the further away its comparison is,
// the more certain the source of nil must be.
const (
	storeDistance = 2
	// nearDistance reaches a field that a constructor fills.
	nearDistance = 3
	farDistance  = 6
	// maxStores is how many stores a field may have before a test of it is taken to be about other values.
	maxStores = 8
	// maxVariety is how many types of its own package may implement an interface that is not their sum.
	maxVariety = 10
)
