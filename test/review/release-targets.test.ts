import { expect, test } from "@jest/globals";
import { readReleaseBuilds } from "../../src/review/scope/released/read.ts";
import { places, typemend } from "../cli/run-cli.ts";
import { commitFiles, GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";

function buildsIn(name, text) {
  return inScratch(async (dir) => {
    writeFiles(dir, { [name]: text });
    const builds = await readReleaseBuilds(dir, () => Buffer.from(text));
    return builds.map(({ goos = "", goarch = "", cgo, tags, packages }) =>
      [`${goos}/${goarch}`, ...(cgo === undefined ? [] : [`cgo=${cgo}`]), ...tags, ...packages].join(" "),
    );
  });
}

test.each([
  [
    "its defaults",
    "version: 2",
    "darwin/amd64 darwin/arm64 linux/386 linux/amd64 linux/arm64 windows/386 windows/amd64 windows/arm64"
      .split(" ")
      .map((platform) => `${platform} ./.`),
  ],
  ["a library", "builds:\n  - skip: true", []],
  ["another language", "builds:\n  - builder: rust", []],
  ["broken YAML", "builds: [", []],
  ["a list that holds itself", "builds: &all [{ skip: true, more: *all }]", []],
  [
    "ignored pairs, saved on Windows",
    "\ufeffbuilds:\r\n- goos: [linux, windows]\r\n  goarch: [386]\r\n  ignore:\r\n  - goos: windows\r\n  main: ./cmd/x/main.go",
    ["linux/386 ./cmd/x"],
  ],
  [
    "targets that builds share",
    "env: [CGO_ENABLED=0]\nbuilds:\n- &a { targets: [linux_arm_7], dir: tool }\n- { <<: *a, dir: ., flags: [-tags=x], tags: [y] }",
    ["linux/arm cgo=false ./tool", "linux/arm cgo=false y x ./."],
  ],
])("GoReleaser's settings: %s", async (_, text, builds) => {
  expect(await buildsIn(".goreleaser.yaml", text)).toEqual(builds);
});

test.each([
  [
    "a matrix in env",
    `strategy: { matrix: { os: [linux, darwin], arch: [386, arm64], exclude: [{ os: darwin }], include: [{ os: js, arch: wasm }] } }
    steps: [{ run: go build -o ./out ./..., env: { GOOS: "\${{ matrix.os }}", GOARCH: "\${{matrix.arch}}" } }]`,
    ["linux/386 ./...", "linux/arm64 ./...", "js/wasm ./..."],
  ],
  [
    "a command's own variables",
    'steps: [{ run: "cd app && GOARCH=386 go test -tags e2e ./a\\ngo build ./b\\nGOOS=$OS go build\\nGOOS=js go run ./c" }]',
    ["/386 e2e ./app/a"],
  ],
  ["a variable for later steps", "steps: [{ run: echo GOARCH=arm >> $GITHUB_ENV }, { run: make all }]", ["/arm ./..."]],
  [
    "a matrix for another action",
    "strategy: { matrix: { include: [{ goos: linux, goarch: mips }] } }\n    steps: [{ uses: some/action@v1 }]",
    ["linux/mips ./..."],
  ],
])("a workflow: %s", async (_, job, builds) => {
  expect(await buildsIn(".github/workflows/ci.yml", `jobs:\n  build:\n    ${job}\n`)).toEqual(builds);
});

test("what a release builds is checked on each target that differs for it, and nothing else is", () =>
  inScratch(async (dir) => {
    const huge = "package p\n\nvar Size int = 1 << 40\n";
    commitFiles(dir, {
      "go.mod": GO_MOD,
      ".goreleaser.yml": "builds:\n  - { goos: [linux], goarch: [amd64, 386, arm, arm64] }\n",
      "main.go": 'package main\n\nimport _ "example.com/m/lib"\n\nfunc main() {}\n',
      "lib/p.go": "package p\n",
    });
    writeFiles(dir, {
      "lib/p.go": huge,
      "lib/links.go": 'package p\n\nimport "syscall"\n\nvar Dup = syscall.Dup2\n',
      "unreleased/p.go": huge,
    });
    const result = await typemend("--json --no-build", dir, { GOOS: "linux", GOARCH: "amd64" });
    expect(places(result).sort()).toEqual(["lib/links.go:5", "lib/p.go:3"]);
    expect(
      JSON.parse(result.stdout)
        .findings.map(({ target }) => target)
        .sort(),
    ).toEqual(["linux/386", "linux/arm64"]);
  }));
