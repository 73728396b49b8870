import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { Progress } from "../../../src/cli/terminal/progress.ts";

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function writtenDuring(milliseconds, isTTY, env = {}) {
  const written = [];
  const progress = new Progress({ isTTY, write: (text) => written.push(text) }, env);
  progress.show("type-check");
  jest.advanceTimersByTime(milliseconds);
  progress.show("build");
  progress.hide();
  jest.advanceTimersByTime(5000);
  return written.join("").split("\r\u001b[K").slice(1);
}

test("long work keeps one line current, and erases it", () => {
  expect(writtenDuring(2000, true)).toEqual(["Type-checking… 1 s", "Type-checking… 2 s", "Running go build… 2 s", ""]);
});

test("quick work, a pipe and a dumb terminal get nothing", () => {
  expect(writtenDuring(900, true)).toEqual([]);
  expect(writtenDuring(2000, false)).toEqual([]);
  expect(writtenDuring(2000, true, { TERM: "dumb" })).toEqual([]);
});
