package ledger

func Balance() error { return latestGap() }

func IsBalanced() bool { return Balance() == nil }
