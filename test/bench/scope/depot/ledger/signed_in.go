package ledger

import "context"

func SignedIn(ctx context.Context) int { return ctx.Value(badgeKey{}).(int) }
