import { expect, test } from "@jest/globals";
import { parsePullAddress } from "../../../src/cli/remote/pull-address.ts";

const API = "https://api.github.com";

test.each([
  ["acme/my.shop#12", API],
  ["https://github.com/acme/my.shop/pull/12", API],
  ["https://www.github.com/acme/my.shop/pull/12/files?w=1#diff-1", API],
  ["https://git.example/acme/my.shop/pull/12", "https://git.example/api/v3"],
])("%s names a pull request", (text, apiUrl) => {
  expect(parsePullAddress(text, apiUrl)).toEqual({ owner: "acme", repo: "my.shop", number: 12 });
});

test.each(["", "12", "acme/shop", "acme/shop#0", "https://github.com/acme/shop/issues/12"])("%j does not", (text) => {
  expect(() => parsePullAddress(text, API)).toThrow("Give `OWNER/REPO#N` or its URL");
});

test("a URL on another server than the API's is refused, so that the token stays where it belongs", () => {
  expect(() => parsePullAddress("https://git.example/acme/shop/pull/12", API)).toThrow("Set GITHUB_API_URL");
});
