import { quote } from "../config/names.ts";
import { Failure } from "../failure.ts";
import type { Finding, Report } from "../report/report.ts";
import type { Review } from "../report/review.ts";
import type { Selection } from "../review/scope/request.ts";
import { awaitedLater } from "../awaited-later.ts";
import { type Base, findBase } from "./find-base.ts";
import type { Fixer } from "./fix/fixer.ts";
import { loadFormat } from "./formats/index.ts";
import { localSettings } from "./local-settings.ts";
import { locate, type Location } from "./locate.ts";
import { exitStatus, type Outcome } from "./outcome.ts";
import type { ReviewOptions } from "./options.ts";
import type { Session } from "./session.ts";
import { withReview } from "./with-review.ts";

const MOST_NAMED = 3;

/** One run of the command. */
interface Run {
  location: Location;
  options: ReviewOptions;
  session: Session;
  /** Whether packages were named as for `go vet`, which checks them whether they changed or not. */
  isLikeVet: boolean;
  /** With `--staged`, the files that are not as the index has them. */
  unstaged?: string[];
  /** The findings whose fixes are in the user's own files by now. */
  written: Finding[];
}

/** `typemend review` on the user's own files. Gives the exit status. */
export async function reviewCheckout(
  names: string[],
  commands: string[],
  options: ReviewOptions,
  session: Session,
): Promise<number> {
  if (options.preCommit) ({ names, options } = await (await import("./pre-commit.ts")).forPreCommit(names, options));
  const location = await locate(names, commands);
  const staged = options.staged ? await (await import("./tree/staged.ts")).readStaged(location) : undefined;
  const tree = staged?.unstaged.length ? staged.tree : undefined;
  const isLikeVet = options.isBare && names.length > 0;
  const run: Run = { location, options, session, isLikeVet, unstaged: staged?.unstaged, written: [] };
  try {
    if (!tree && !options.diff && !location.isLoose) return await reviewTree(location.root, run);
    const { inCopy } = await import("./tree/copy.ts");
    return await inCopy(location, { tree, signal: session.signal }, (root) => reviewTree(root, run));
  } catch (error) {
    if (run.written.length > 0) {
      const { interruptionSummary } = await import("./terminal/summary.ts");
      session.progress.hide();
      process.stderr.write(interruptionSummary(run.written, location.root));
    }
    throw error;
  }
}

/** Reviews the user's tree or its copy at `root`, again after each round of fixes. */
async function reviewTree(root: string, run: Run): Promise<number> {
  const { location, options, session } = run;
  const { fix, diff, unsafe = false, mod } = options;
  const fixer = fix || diff ? new (await import("./fix/fixer.ts")).Fixer(root, unsafe) : undefined;
  const settings = awaitedLater(localSettings(root, options));
  const explainsWithheld = options.explainWithheld || fixer !== undefined;
  const subject = { root, selection: location.selection, settings, explainsWithheld, mod };
  let base = awaitedLater(options.all ? Promise.resolve({}) : findBase(location, options));

  for (;;) {
    const commit = base.then((found: Base) => found.commit);
    const status = await withReview({ ...subject, base: commit }, session, async (review) => {
      const note = fixer?.fixed.length ? undefined : whyReviewAll(review.report, await base, run);
      if (note) {
        base = Promise.resolve({ note });
        return undefined;
      }
      if (await fixer?.apply(options.build ? { ...review, report: await review.recheck() } : review)) {
        if (fixer && root === location.root) run.written = fixer.fixed;
        return undefined;
      }
      if (fixer && !diff && root !== location.root) {
        copyBack(fixer, run);
        run.written = fixer.fixed;
      }
      return print(review, { base: await base, settingsMistakes: (await settings).mistakes, fixer }, run);
    });
    if (status !== undefined) return status;
  }
}

function copyBack(fixer: Fixer, { location, unstaged }: Run): void {
  const differing = unstaged?.find((file) => fixer.hasChanged(file));
  if (differing !== undefined) {
    throw new Failure(
      `${quote(differing)} is not as it is staged, so no fix was applied. Stage or stash it, or see the fixes with \`--diff\`.`,
    );
  }
  fixer.repeatIn(location.root);
}

/** Where an empty change would leave the user with no answer to what they asked. */
function whyReviewAll({ packages, findings, problems, unanalysed }: Report, base: Base, run: Run): string | undefined {
  const isEmpty = [packages, findings, problems, unanalysed].every((list) => list.length === 0);
  if (!isEmpty || !base.commit || run.options.base !== undefined || run.options.staged) return undefined;
  if (base.isOnlyBranch) return "There is no other branch and no uncommitted Go code, so everything was reviewed.";
  return run.isLikeVet
    ? `No change since \`${base.ref}\` reaches these packages, so they were reviewed whole.`
    : undefined;
}

async function print(
  review: Review,
  { base, settingsMistakes, fixer }: { base: Base; settingsMistakes: string[]; fixer?: Fixer },
  { location, options, session }: Run,
): Promise<number> {
  const format = await loadFormat(options.format, location.root, options);
  if (!options.diff) session.print(format.preview?.(review) ?? "");
  const report = options.build && !options.diff ? await review.build() : review.report;
  const fixed = fixer?.fixed ?? [];
  const isUnstaged = options.staged && !options.diff && fixed.length > 0;
  const outcome: Outcome = {
    report: fixer?.withReasons(report, options.explainWithheld ?? false) ?? report,
    source: review.source,
    scope: describeScope(base, location.selection, options),
    scopeNote: isUnstaged ? "The fixes are not staged yet: `git add` them." : base.note,
    isPartial: base.commit !== undefined,
    settingsMistakes,
    fixed: fixer?.fixed,
  };
  if (fixer && options.diff) {
    session.print(fixer.patch());
    process.stderr.write((await import("./terminal/summary.ts")).diffSummary(outcome, location.root, options));
  } else {
    session.print(format.render(outcome));
  }
  // What is repaired only in a patch, or not in the index, is still wrong where it was asked about.
  return exitStatus(options.diff || isUnstaged ? { ...report, findings: [...fixed, ...report.findings] } : report);
}

function describeScope({ ref }: Base, selection: Selection | undefined, { staged }: ReviewOptions): string {
  const names = [...(selection?.folders ?? []), ...(selection?.files ?? []), ...(selection?.importPaths ?? [])];
  const named =
    names.length > MOST_NAMED ? `the ${names.length} named paths` : names.map((name) => `\`${name}\``).join(", ");
  if (!ref) return named || (staged ? "the staged code" : "the code");
  const changes = `the ${staged ? "staged " : ""}changes${named && ` to ${named}`}`;
  return staged && ref === "HEAD" ? changes : `${changes} since \`${ref}\``;
}
