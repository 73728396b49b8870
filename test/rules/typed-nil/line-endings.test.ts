import { expect, test } from "@jest/globals";
import { reviewSnippets } from "../../support/review.ts";

test("a file with CRLF keeps its line endings", async () => {
  const clean = `package p

type E struct{}

func (e *E) Error() string { return "failed" }

func check(n int) *E {
	if n < 0 {
		return &E{}
	}
	return nil
}

func F(next func() int) error {
	return check(next())
}
`;
  const reviewed = await reviewSnippets({ clean, saved: clean.replaceAll("\n", "\r\n") });

  expect(reviewed.clean.fixed).not.toBe(clean);
  expect(reviewed.saved.fixed).toBe(reviewed.clean.fixed.replaceAll("\n", "\r\n"));
});
