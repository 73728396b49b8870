// Which errors must a review report, whichever targets it picks?
import path from "node:path/posix";
import type { CompileError, Oracle, Target } from "./oracle.ts";
import { placeName, type Tree } from "./tree.ts";

/** An error that may only repeat another. A review need not list it. */
function mayFollowOn({ message, places: [place] }: CompileError, all: CompileError[]): boolean {
  // go/types does not look into some broken expressions, and so misses their uses of variables and imports.
  const causes = all.filter((other) => !/(declared|imported( as \S+)?) and not used/.test(other.message));
  // The broken expression may be one whose type is declared elsewhere in the package.
  if (/declared and not used/.test(message))
    return causes.some(({ places }) => path.dirname(places[0].path) === path.dirname(place.path));
  if (/imported( as \S+)? and not used/.test(message))
    return causes.some(({ places }) => places[0].path === place.path);
  // go/types itself drops these, unless they are a package's first error. They tell of a broken import.
  return /invalid type/.test(message);
}

const keyOf = ({ places }: CompileError): string => placeName(places[0]);

/** Knows where the original, which is on the oracle's disk, has errors of its own. */
export class RequiredErrors {
  private readonly soundness = new Map<string, boolean>();

  constructor(private readonly oracle: Oracle) {}

  /**
   * Those of the host, and those that every target has which one of the package's files can be checked on.
   * A package that never built on a target need not have its errors there reported.
   */
  async of({ overlay }: Tree): Promise<CompileError[]> {
    const errorsOn = async (target: Target, dirs?: string[]) => {
      const errors = await this.oracle.errors(overlay, target, dirs);
      const kept: CompileError[] = [];
      for (const error of errors.filter((one) => !mayFollowOn(one, errors))) {
        const dir = path.dirname(error.places[0].path);
        if (await this.wasSound(dir, target)) kept.push(error);
      }
      return kept;
    };
    const required = await errorsOn({});
    for (const { dir, choices } of await this.oracle.demands(overlay)) {
      const known = new Set(required.map(keyOf));
      let common = (await errorsOn(choices[0], [dir])).filter((error) => !known.has(keyOf(error)));
      for (const target of choices.slice(1)) {
        if (common.length === 0) break;
        const here = new Set((await errorsOn(target, [dir])).map(keyOf));
        common = common.filter((error) => here.has(keyOf(error)));
      }
      required.push(...common);
    }
    return required;
  }

  private async wasSound(dir: string, target: Target): Promise<boolean> {
    const key = JSON.stringify([dir, target]);
    if (!this.soundness.has(key)) this.soundness.set(key, (await this.oracle.errors({}, target, [dir])).length === 0);
    return this.soundness.get(key)!;
  }
}
