package typeflow

const (
	// maxStates is how many questions one search or summary may ask.
	maxStates = 1200
	// maxWork is how many questions one search may ask or take up, together with the summaries that it has to make.
	// Each constant key gives a path of its own, so a search can need a hundred summaries that no other shares.
	maxWork = 5 * maxStates
	// maxPathLength is how deep inside other values the interface may lie.
	maxPathLength = 10
	// maxCallDepth is how many summaries may be under way at once.
	maxCallDepth = 24
	// maxDependencies is how many dependencies' bodies one search may load.
	maxDependencies = 3
	// maxTestDepth is how far inside a condition the operand is looked for.
	maxTestDepth = 4
	// maxForwarding is how many functions an argument may be handed through, and still count as certain to arrive.
	maxForwarding = 3
)

// decoderNames lead to the calls of those decoders that fill fields.
var decoderNames = []string{"Unmarshal", "Decode", "BindJSON", "ShouldBindJSON", "ReadJSON"}
