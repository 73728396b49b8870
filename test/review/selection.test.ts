import { describe, expect, test } from "@jest/globals";
import { reviewFiles } from "../support/review.ts";

const queue = `package queue

type Job struct{ ID int }

var pending []any

func Add(job any) { pending = append(pending, job) }

func Next() int {
	job, _ := pending[0].(*Job)
	return job.ID
}
`;
const producer = (name: string, job: string) =>
  `package ${name}\n\nimport "example.com/m/queue"\n\nfunc Start() { queue.Add(${job}) }\n`;

const files = {
  "queue/queue.go": queue,
  "queue/own.go": "package queue\n\nfunc Retry() { Add(Job{}) }\n",
  "mail/mail.go": producer("mail", "&queue.Job{}"),
  "print/print.go": producer("print", "&queue.Job{}"),
};

describe.each([
  ["everything", undefined],
  ["a change", { ...files, "queue/own.go": "package queue\n" }],
])("in a review of %s", (_, base) => {
  test("naming a folder limits what is shown, and never what is known", async () => {
    const { findings } = await reviewFiles(files, { base });
    const named = await reviewFiles(files, { base, dir: "queue" });

    expect(findings).not.toEqual([]);
    expect(named.findings).toEqual(findings);
    expect(named.packages.map(({ dir }) => dir)).toEqual(["queue"]);
    expect((await reviewFiles(files, { base, dir: "mail" })).findings).toEqual([]);
  });
});

test("a warning in a named folder is found from a test in another", async () => {
  const stray = { ...files, "queue/own.go": "package queue\n", "print/print.go": producer("print", "queue.Job{}") };
  const { findings } = await reviewFiles(stray);

  expect(findings).toMatchObject([{ path: "print/print.go" }]);
  expect((await reviewFiles(stray, { dir: "print" })).findings).toEqual(findings);
});
