package impact

const (
	// mostLines bounds the code that one slice looks at. Small programs never reach it.
	mostLines = 20_000
	// mostMentions is how often a name may stand in the repository for its users to be looked at.
	mostMentions = 600
	// mostErrorCalls is how many calls down a newly tested error is followed. Each has many origins, and
	// a typed nil among them is reported whether it is tested or not, unless it was merely forwarded.
	mostErrorCalls = 2
)
