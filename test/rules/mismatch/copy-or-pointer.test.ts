import { expect, test } from "@jest/globals";
import { reviewFiles } from "../../support/review.ts";

const HEAD = `package p

type Link struct{ Host string }

func show(Link) {}

func Clone(ref *Link) *Link {
	link := ref
	return &link
}

func Mirror(links []Link) {
	link := &links[0]
	link.Host = "mirror"
	show(link)
}

func Sum(a, b int32, add func(int64)) {
	n := a
	add(n)
	add(n)
}
`;

const BASE = HEAD.replace(":= ref", ":= *ref").replace("\tshow(link)\n", "").replace(":= a", ":= int64(a)");

test("which side the change touched decides whether a definition is in question", async () => {
  const { findings } = await reviewFiles({ "a.go": HEAD }, { base: { "a.go": BASE } });

  expect(findings.map(({ fixes }) => fixes.map(({ safety, title }) => `${safety}: ${title}`))).toEqual([
    ["check: Dereference `ref` where `link` is defined", "check: Remove the `&`"],
    ["safe: Dereference `link`"],
    ["check: Convert `a` to `int64` where `n` is defined", "check: Convert `n` to `int64` at each use"],
  ]);
});
