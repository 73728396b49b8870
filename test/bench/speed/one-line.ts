import fs from "node:fs";
import path from "node:path";
import { gitIn } from "../../support/scratch.ts";

const FUNCTION = /^func .*\{\n/gm;

/** Adds one line at a time to a checkout, each to another function of its largest package. */
export class OneLine {
  private readonly files: string[];
  private pushes = 0;
  private undo = () => {};

  constructor(private readonly root: string) {
    const read = (name: string) => fs.readFileSync(path.join(root, name), "utf8");
    const isPlain = (name: string) =>
      !/_|^vendor\/|testdata/.test(name) &&
      !/^\/\/(go:build| Code generated)/m.test(read(name)) &&
      read(name).match(FUNCTION);
    const names = gitIn(root, "ls-files", "*.go").split("\n").filter(isPlain);
    const sizes = new Map<string, number>();
    for (const name of names) sizes.set(path.dirname(name), (sizes.get(path.dirname(name)) ?? 0) + read(name).length);
    const [[largest]] = [...sizes].sort((a, b) => b[1] - a[1]);
    this.files = names.filter((name) => path.dirname(name) === largest);
  }

  /** The line replaces the last one, and no tool has seen it. */
  push(type: "int" | "int64"): void {
    this.undo();
    const file = path.join(this.root, this.files[(++this.pushes * 7) % this.files.length]);
    const text = fs.readFileSync(file, "utf8");
    const starts = [...text.matchAll(FUNCTION)].map((found) => found.index + found[0].length);
    const at = starts[this.pushes % starts.length];
    fs.writeFileSync(
      file,
      `${text.slice(0, at)}\tvar _ ${type} = cap(make([]byte, ${Date.now() % 1e9}))\n${text.slice(at)}`,
    );
    this.undo = () => fs.writeFileSync(file, text);
  }
}
