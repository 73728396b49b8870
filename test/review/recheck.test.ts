import { afterEach, describe, expect, jest, test } from "@jest/globals";
import { Checker } from "../../src/checker/checker.ts";
import { verdictOf } from "../../src/report/verdict.ts";
import { reviewFiles } from "../support/review.ts";

afterEach(() => jest.restoreAllMocks());

/** Stands in for a flaw in the narrow review: the checker is not told that this file changed. */
function overlook(file: string) {
  const { load } = Checker.prototype;
  jest.spyOn(Checker.prototype, "load").mockImplementation(function (request, related) {
    const other = new Map([...(request.scope?.other ?? [])].filter(([name]) => name !== file));
    return load.call(this, { ...request, scope: request.scope && { ...request.scope, other } }, related);
  });
}

describe("the check of whole packages", () => {
  const base = {
    "size/size.go": "package size\n\nfunc Of(s string) int { return len(s) }\n",
    "app/app.go": "package app\n",
    "app/app_windows.go": "package app\n",
    "app/old_test.go": 'package app\n\nimport _ "example.com/m/size"\n\nvar old int = "broken in the base"\n',
  };
  const widens = "package app\n\nfunc total(n int32) int64 { return n }\n";

  test.each([
    ["a test", "app/new_test.go", undefined],
    ["another target", "app/app_windows.go", "windows/amd64"],
  ])("gives what the narrow review missed in %s its fix, and counts it", async (_, file, target) => {
    overlook(file);
    const [narrow, built] = [
      await reviewFiles({ [file]: widens }, { base }),
      await reviewFiles({ [file]: widens }, { base, build: true }),
    ];

    expect(narrow.findings).toEqual([]);
    expect(built).toMatchObject({ missedByScope: 1, problems: [] });
    expect(built.findings).toMatchObject([
      { path: file, rule: "number-mismatch", target, fixes: [{ safety: "safe" }] },
    ]);
    expect(built.fixed[file]).toContain("return int64(n)");
  });

  test("repeats no finding, and does not blame the change for an error that the base had", async () => {
    const report = await reviewFiles({ "app/app.go": widens }, { base, build: true });

    expect(report.findings).toMatchObject([{ path: "app/app.go" }]);
    expect(report.missedByScope).toBe(0);
  });

  test("leaves a right change green", async () => {
    const change = { "size/size.go": base["size/size.go"].replace("len(s)", "len(s) + 1") };
    const report = await reviewFiles(change, { base, build: true });

    expect(verdictOf(report, { failOn: "warning" })).toBe("success");
  });
});
