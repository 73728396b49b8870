import fs from "node:fs/promises";
import path from "node:path";
import { loadSettings } from "../config/load-settings.ts";
import { Failure, messageOf } from "../failure.ts";
import type { Finding } from "../report/report.ts";
import type { Review } from "../report/review.ts";
import { type Base, findBase } from "./find-base.ts";
import { loadFormat } from "./formats/index.ts";
import { locate } from "./locate.ts";
import { exitStatus } from "./outcome.ts";
import type { ReviewOptions } from "./options.ts";
import type { Session } from "./session.ts";
import { withReview } from "./with-review.ts";

/** A fix can uncover another mistake, so `--fix` reviews again until it has nothing to apply. This only ends a cycle. */
const MOST_FIX_ROUNDS = 10;

/** `typemend review` on the user's own files. Gives the exit status. */
export async function reviewCheckout(
  folder: string | undefined,
  options: ReviewOptions,
  session: Session,
): Promise<number> {
  const location = await locate(folder);
  const { root, dir } = location;
  const base = options.all ? Promise.resolve(undefined) : findBase(location, options.base);
  const settings = loadSettings((file) => readIfPresent(path.join(root, file)));
  const subject = { root, dir, settings, base: base.then((found) => found?.commit) };
  const loadingFormat = loadFormat(options.format, root);
  const fixed: Finding[] = [];

  async function fix(review: Review): Promise<boolean> {
    const { applyFixes } = await import("./fix/apply-fixes.ts");
    const applied = await applyFixes(review, root, options.unsafe ?? false);
    fixed.push(...applied);
    return applied.length > 0;
  }

  async function print(review: Review): Promise<number> {
    const format = await loadingFormat;
    session.print(format.preview?.(review) ?? "");
    const outcome = {
      report: options.build ? await review.build() : review.report,
      source: review.source,
      scope: describeScope(await base, dir),
      isPartial: !options.all,
      settingsMistakes: (await settings).mistakes,
      fixed: options.fix ? fixed : undefined,
    };
    session.print(format.render(outcome));
    return exitStatus(outcome.report);
  }

  for (let round = 0; ; round++) {
    const mayFix = options.fix && round < MOST_FIX_ROUNDS;
    const status = await withReview(subject, session, async (review) =>
      mayFix && (await fix(review)) ? undefined : print(review),
    );
    if (status !== undefined) return status;
  }
}

function describeScope(base: Base | undefined, dir: string | undefined): string {
  if (!base) return dir ? `\`${dir}\`` : "the code";
  return `the changes ${dir ? `to \`${dir}\` ` : ""}since \`${base.ref}\``;
}

async function readIfPresent(file: string): Promise<Buffer | undefined> {
  try {
    return await fs.readFile(file);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw new Failure(`Cannot read \`${file}\`: ${messageOf(error)}`);
  }
}
