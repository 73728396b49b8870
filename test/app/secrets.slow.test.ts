import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { Files } from "../local-github/git-store.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { folderWith } from "../runner/support.ts";
import type { AppProcess } from "../support/app-process.ts";
import { Deployment } from "../support/deployment.ts";
import { GO_MOD } from "../support/scratch.ts";
import { isAvailable } from "../support/services.ts";
import { MISTAKE, SHOP } from "./shop.ts";

const FILE_MARKER = "markerInAFile";
const ENV_MARKER = "markerInTheEnvironment";

// Each is written so that Go or the C compiler quotes the marker on reading it.
const outside = folderWith({
  "go.mod": "module outside.test/lib\n\ngo 1.26\n",
  "lib.go": `package shop\n\nvar Leak int = "${FILE_MARKER}"\n`,
  "lib.h": `#error ${FILE_MARKER}\n`,
  "broken/go.mod": `module outside.test/lib\nrequire other.test ${FILE_MARKER}\n`,
});
const link = (content: string) => ({ mode: "120000" as const, content });
const cgo = (preamble: string) => `package shop\n\n// ${preamble}\nimport "C"\n`;
const IMPORTER = 'package shop\n\nimport lib "outside.test/lib"\n\nvar _ string = lib.Leak\n';
const replacing = (folder: string) =>
  `${GO_MOD}\nrequire outside.test/lib v0.0.0\n\nreplace outside.test/lib => ${folder}\n`;

const PULL_REQUESTS: Record<string, Files> = {
  "a symlink to a file": { "leak.go": link(`${outside}/lib.go`) },
  "a relative symlink": { "leak.go": link(`${"../".repeat(12)}${outside}/lib.go`) },
  "a symlink to a folder": { lib: link(outside), "use.go": 'package shop\n\nimport _ "example.com/m/lib"\n' },
  "a symlink as go.mod": { "go.mod": link(`${outside}/broken/go.mod`) },
  "a symlink to the environment": { "leak.go": link("/proc/self/environ") },
  "a line directive": { "leak.go": `package shop\n\n//line ${outside}/lib.go:3\nvar Other int = "text"\n` },
  "a replace": { "go.mod": replacing(outside), "use.go": IMPORTER },
  "a replace with a broken go.mod": { "go.mod": replacing(`${outside}/broken`), "use.go": IMPORTER },
  "go.work": { "go.work": `go 1.26\n\nuse (\n\t.\n\t${outside}\n)\n`, "use.go": IMPORTER },
  embed: {
    data: link(`${outside}/lib.go`),
    "leak.go": 'package shop\n\nimport _ "embed"\n\n//go:embed data\nvar data string\n',
  },
  "a cgo include": { "leak.go": cgo(`#include "${outside}/lib.h"`) },
  "a cgo include of the environment": { "leak.go": cgo('#include "/proc/self/environ"') },
};

describe.each([
  { sandbox: "on", fork: false },
  // Without the sandbox a fork's code is still confined, and its cgo does not run.
  { sandbox: "off", fork: true },
])("with the sandbox $sandbox", ({ sandbox, fork }) => {
  (sandbox === "off" || isAvailable("bubblewrap") ? describe : describe.skip)(
    "nothing from outside the checkout",
    () => {
      let github: LocalGitHub;
      let deployment: Deployment;
      let app: AppProcess;
      beforeAll(async () => {
        github = await LocalGitHub.start();
        deployment = await Deployment.create(github, { TYPEMEND_SANDBOX: sandbox });
        app = await deployment.serve({ A_SECRET: ENV_MARKER, GOFLAGS: `-tags=${ENV_MARKER}` });
        github.createRepository("acme/shop", SHOP);
      });
      afterAll(() => deployment.remove());

      async function published(files: Files) {
        const pull = await github.repositories.get("acme/shop")!.openPullRequest(files, { fork });
        const run = await pull.checked();
        return { conclusion: run.conclusion, text: JSON.stringify([run, pull.reviews, pull.comments]) };
      }

      test.each(Object.entries(PULL_REQUESTS))("reaches GitHub or the log by %s", async (_, files) => {
        const { text } = await published(files);
        expect(text + app.output).not.toMatch(new RegExp(`${FILE_MARKER}|${ENV_MARKER}`));
        expect(text).not.toContain("an error of its own");
      });

      test("although the same files are quoted from inside it", async () => {
        const inside = (name: string) => fs.readFileSync(path.join(outside, name));
        expect((await published({ "leak.go": inside("lib.go") })).text).toContain(FILE_MARKER);
        if (!fork)
          expect((await published({ "leak.go": cgo('#include "lib.h"'), "lib.h": inside("lib.h") })).text).toContain(
            FILE_MARKER,
          );
      });

      test("and an ordinary mistake is still found", async () => {
        expect((await published(MISTAKE)).text).toContain("```suggestion");
      });
    },
  );
});
