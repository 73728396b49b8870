package ledger

type Gap struct{}

func (*Gap) Error() string { return "gap" }

func latestGap() *Gap { return latest }
