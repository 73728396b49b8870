import fs from "node:fs";
import path from "node:path";
import { applyEdits, editsByPath, type Edit } from "../../../src/syntax/edits.ts";
import type { Overlay, Place } from "./oracle.ts";

/** The files of a folder with an overlay. */
export class Tree {
  constructor(
    readonly root: string,
    readonly overlay: Overlay = {},
  ) {}

  /** A file that is missing is empty. */
  read(name: string): Buffer {
    if (name in this.overlay) return Buffer.from(this.overlay[name] ?? "");
    const file = path.join(this.root, name);
    return fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0);
  }

  lineAt(name: string, offset: number): number {
    return this.read(name).toString("latin1", 0, offset).split("\n").length;
  }

  endOfLine({ path: name, line }: Place): number {
    return this.read(name).toString("latin1").split("\n", line).join("\n").length;
  }

  textAt({ path: name, line }: Place): string {
    return this.read(name).toString().split("\n")[line - 1]?.trim() ?? "";
  }

  /** A file of which the edits leave nothing is removed. */
  with(edits: Edit[]): Tree {
    const edited = [...editsByPath(edits)].map(([name, ofFile]) => [
      name,
      applyEdits(this.read(name), ofFile).toString() || null,
    ]);
    return new Tree(this.root, { ...this.overlay, ...Object.fromEntries(edited) });
  }

  /** The lines of this tree from which a position in `this.with(edits)` came. Written text comes from all that it replaced. */
  linesBefore(edits: Edit[], { path: name, offset }: { path: string; offset: number }): Place[] {
    let growth = 0;
    const ofFile = editsByPath(edits).get(name) ?? [];
    for (const { start, end, text } of ofFile.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      if (offset < start + growth) break;
      if (offset < start + growth + Buffer.byteLength(text)) return this.linesOf({ path: name, start, end });
      growth += Buffer.byteLength(text) - (end - start);
    }
    return [{ path: name, line: this.lineAt(name, offset - growth) }];
  }

  linesOf({ path: name, start, end }: Omit<Edit, "text">): Place[] {
    const [first, last] = [this.lineAt(name, start), this.lineAt(name, end)];
    return Array.from({ length: last - first + 1 }, (_, index) => ({ path: name, line: first + index }));
  }
}

export const samePlace = (a: Place, b: Place): boolean => a.path === b.path && a.line === b.line;

export const placeName = ({ path: name, line }: Place): string => `${name}:${line}`;
