package ledger

import "context"

type badgeKey struct{}

func SignIn(ctx context.Context, clerk Clerk) context.Context {
	return context.WithValue(ctx, badgeKey{}, clerk.Badge)
}
