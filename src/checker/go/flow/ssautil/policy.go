package ssautil

const (
	// maxHelperDepth is how many calls deep a helper is followed to learn whether it returns.
	maxHelperDepth = 5
	// maxHelperBlocks is how many blocks of one helper are run. One that needs more is taken to return.
	maxHelperBlocks = 200
	// maxNesting is how deep an expression is evaluated.
	maxNesting = 8
	// maxCount is the highest value that a loop's counter is followed to.
	maxCount = 8
)
