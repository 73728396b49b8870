import { execFileSync } from "node:child_process";
import { describe, expect, test } from "@jest/globals";
import { Ajv } from "ajv";
import fc from "fast-check";
import { parse } from "yaml";
import { settingsIn } from "../../src/cli/local-settings.ts";
import { settingsJsonSchema } from "../../src/config/json-schema.ts";
import { parseSettings } from "../../src/config/parse-settings.ts";
import { PLATFORMS } from "../../src/config/platforms.ts";
import { ruleUrl } from "../../src/config/rule-url.ts";
import { DEFAULT_SETTINGS } from "../../src/config/settings.ts";
import { inScratch, writeFiles } from "../support/scratch.ts";

const FILE = `# Settings
rules:
  typed-nil: off
  compile-error: on
ignore: ["généré/**", "*.pb.go"]
failOn: warning
tags: [integration, go1.20]
platforms: [windows/amd64]
maxComments: 10
drafts: true
signOff: Bot <bot@example.com>
`;
const SETTINGS = {
  rules: { "typed-nil": false, "compile-error": true },
  ignore: ["généré/**", "*.pb.go"],
  failOn: "warning",
  tags: ["integration", "go1.20"],
  platforms: ["windows/amd64"],
  maxComments: 10,
  commitFixesFor: [],
  signOff: "Bot <bot@example.com>",
  drafts: true,
};

const read = (text) => parseSettings(Buffer.from(text));

describe("a file as people save it", () => {
  test.each([
    ["UTF-8", Buffer.from(FILE)],
    ["a byte-order mark", Buffer.from(`\ufeff${FILE}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${FILE}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${FILE}`, "utf16le").swap16()],
    ["UTF-16LE without a mark", Buffer.from(FILE, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(FILE, "utf16le").swap16()],
    ["CRLF", Buffer.from(FILE.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(FILE.replaceAll("\n", "\r"))],
    ["no final newline", Buffer.from(FILE.trimEnd())],
    ["no-break spaces", Buffer.from(FILE.replaceAll(" ", "\u00a0"))],
    ["a document marker", Buffer.from(`---\n${FILE}`)],
    ["JSON", Buffer.from(JSON.stringify({ $schema: "typemend.schema.json", ...SETTINGS }))],
  ])("%s", (_, bytes) => {
    expect(parseSettings(bytes)).toEqual({ settings: SETTINGS, mistakes: [] });
  });

  test.each([
    ["", {}],
    ["# nothing yet\n", {}],
    ["rules:\nignore: ~\ntags: null\n", {}],
    ["FAILON: Warning", { failOn: "warning" }],
    ["commit-fixes-for: dependabot[bot], @octocat", { commitFixesFor: ["dependabot[bot]", "octocat"] }],
    ["fail-on: warning\nmax_comments: '0'", { failOn: "warning", maxComments: 0 }],
    [
      "rules: { Typed_Nil: FALSE, receiver: No, assertion: On }",
      { rules: { "typed-nil": false, receiver: false, assertion: true } },
    ],
    ["rules:\n  - typed-nil: off", { rules: { "typed-nil": false } }],
    ["ignore: gen/{a,b} c/**", { ignore: ["gen/{a,b} c/**"] }],
    ["tags: e2e, Slow 1.20", { tags: ["e2e", "Slow", "1.20"] }],
    ["platforms: Windows/AMD64", { platforms: ["windows/amd64"] }],
  ])("%j", (text, changed) => {
    expect(read(text)).toEqual({ settings: { ...DEFAULT_SETTINGS, ...changed }, mistakes: [] });
  });
});

describe("a mistake", () => {
  test.each([
    ["maxComents: 3", "`maxComents` is not a setting. The nearest is `maxComments`."],
    ["rules: { reciever: off }", "In `rules`: `reciever` is not a rule or a family. The nearest is `receiver`."],
    ["rules: { receiver: maybe }", "In `rules`: `receiver`: `maybe` is not `on` or `off`."],
    ["rules: [typed-nil]", "In `rules`: It needs entries such as `typed-nil: off`."],
    ["failOn: warnings", "In `failOn`: `warnings` is not a severity. The nearest is `warning`."],
    ["failOn: [error]", "In `failOn`: It needs a single value, not a list or a mapping."],
    ["platforms: [linx/arm]", "In `platforms`: `linx/arm` is not a target of Go. The nearest is `linux/arm`."],
    ["commitFixesFor: app/renovate", "In `commitFixesFor`: `app/renovate` is not a login, such as `dependabot[bot]`."],
    ["maxComments: -1", "In `maxComments`: `-1` is not a whole number, 0 or more."],
    [
      "tags: [-toolexec=x]",
      "In `tags`: `-toolexec=x` is not a build tag, which has only letters, digits, `_` and `.`.",
    ],
    ["ignore: “gen/**”", "In `ignore`: `“gen/**”` is not a glob in UTF-8 with plain quotes."],
    ["failOn: error\nfail-on: warning", "`failOn` is set twice. The first is used."],
    ['"drafts`\\n@x": on', "`drafts' @x` is not a setting. The nearest is `drafts`."],
  ])("%j is named and costs only its own entry", (text, mistake) => {
    const settings = { ...DEFAULT_SETTINGS, drafts: true };
    expect(read(`drafts: on\n${text}`)).toEqual({ settings, mistakes: [mistake] });
  });

  test.each([
    ["drafts: on\nignore:\n  - *.pb.go", "Line 3 is not valid YAML: put `*.pb.go` in quotes."],
    ["drafts: on\nignore:\n  - !keep.go", "Line 3 is not valid YAML: Unresolved tag: !keep.go."],
    ["rules:\n\ttyped-nil: off", "Line 2 is not valid YAML: Tabs are not allowed as indentation."],
    ["off", "The file needs `key: value` lines, such as `failOn: warning`."],
  ])("%j leaves the defaults", (text, cause) => {
    expect(read(text)).toEqual({ settings: DEFAULT_SETTINGS, mistakes: [`${cause} The defaults are used.`] });
  });

  test("a glob in a legacy code page is refused, not misread", () => {
    const { settings, mistakes } = parseSettings(Buffer.from(FILE, "latin1"));
    expect(settings).toEqual({ ...SETTINGS, ignore: ["*.pb.go"] });
    expect(mistakes).toEqual([expect.stringContaining("is not a glob in UTF-8")]);
  });
});

test("whatever a file holds, the settings that come out fit the published schema", () => {
  const validate = new Ajv().compile(settingsJsonSchema());
  const pieces = [...FILE.split(/(?<=[\s:,[\]])/), "{", "}", "- ", "? ", "&a ", "*a ", "~", "'", "__proto__", "\0"];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(texts, (text) => validate(read(text).settings)),
    { seed: 9, numRuns: 1000 },
  );
  expect(validate(parse(FILE))).toBe(true);
  expect(validate({ rules: { reciever: "off" } })).toBe(false);
});

test("every target of the installed Go is a platform", () => {
  const targets = execFileSync("go", ["tool", "dist", "list"], { encoding: "utf8" }).trim().split("\n");
  expect(targets.filter((target) => !PLATFORMS.includes(target))).toEqual([]);
});

const from = (files) => inScratch(async (root) => (writeFiles(root, files), settingsIn(root)));

test.each([
  ".typemend.yml",
  "typemend.yaml",
  ".typemendrc",
  ".typemend.json",
  "typemend.config.toml",
  ".github/.typemend.yml",
  ".github/Typemend.yml",
  ".github/typemend.YML",
  ".github/type-mend.yml",
  ".github/typmend.yml",
  ".GitHub/typemend.yml",
])("%s is not read, and that is said unless the real file is there", async (name) => {
  expect(await from({ [name]: "drafts: on" })).toEqual({
    settings: DEFAULT_SETTINGS,
    mistakes: [`\`${name}\`: This file is not read. If it holds settings, rename it to \`.github/typemend.yml\`.`],
  });
  expect((await from({ [name]: "drafts: on", ".github/typemend.yml": "" })).mistakes).toEqual([]);
});

test("other files with a like name are not taken for settings", async () => {
  const names = ["typemend.json", "typegen.yml", ".github/typemend.schema.json", ".github/workflows/typemend.yml"];
  expect((await from(Object.fromEntries(names.map((name) => [name, ""])))).mistakes).toEqual([]);
});

test("a sign-off is one line with a name and an address", async () => {
  const read = (value) => parseSettings(Buffer.from(`signOff: ${value}`));
  expect(read("Build Bot <bot@example.com>").settings.signOff).toBe("Build Bot <bot@example.com>");
  for (const value of ["true", "<bot@example.com>", '"A <a@example.com>\\nRequested-by: b <b@example.com>"']) {
    expect(read(value)).toEqual({ settings: DEFAULT_SETTINGS, mistakes: [expect.stringContaining("a name and an")] });
  }
});

test("settings are found under either extension, and a mistake names its file", async () => {
  expect(await from({})).toEqual({ settings: DEFAULT_SETTINGS, mistakes: [] });
  expect(await from({ ".github/typemend.yaml": "drafts: on\ntag: x" })).toEqual({
    settings: { ...DEFAULT_SETTINGS, drafts: true },
    mistakes: ["`.github/typemend.yaml`: `tag` is not a setting. The nearest is `tags`."],
  });
});

test("a rule has a link only under a configured base URL", () => {
  expect(ruleUrl("typed-nil", "https://docs.example/rules/")).toBe("https://docs.example/rules/typed-nil.md");
  expect(ruleUrl("typed-nil", "")).toBeUndefined();
});
