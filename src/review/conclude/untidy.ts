// A module that Go refuses until it is tidied was analysed with tidy files in place of its own. Here that becomes a
// finding, with those files as its fix.
import path from "node:path/posix";
import { diffArrays } from "diff";
import { Refusal } from "../../checker/checker.ts";
import { judgeTidying } from "../../gate/gate.ts";
import type { Cause, Report } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { compileError } from "../../rules/mismatch/compile-error.ts";
import { isModuleFile } from "../../runner/module-files.ts";
import type { Tidied } from "../../runner/runner.ts";
import type { Change } from "../../semantic/change/change.ts";
import { moduleLines } from "../../semantic/change/modules.ts";
import type { Edit } from "../../syntax/edits.ts";
import { SourceText } from "../../syntax/source-text.ts";
import { silencer } from "./filter.ts";
import { FindingWriter } from "./findings.ts";
import type { Mistake } from "../diagnose/mistake.ts";
import type { Prepared } from "../load/prepared.ts";
import type { Sources } from "../load/sources.ts";
import type { View } from "../scope/views.ts";
import type { BaseSide } from "../blame/unanalysed.ts";

/** Adds a finding for each untidy module. It is among `preexisting` if the base's module was untidy too. */
export async function withUntidyModules(review: Review, prepared: Prepared, side?: BaseSide): Promise<Review> {
  const { modules } = prepared.planner.checker;
  const { sources } = prepared.original;
  const caused: Mistake[] = [];
  const inherited: Mistake[] = [];
  for (const view of prepared.views.filter(({ reason }) => reason === "host")) {
    const tidied = modules.tidiedOnDisk(view.module);
    if (!tidied) continue;
    const mistake = await mistakeOf(view, tidied, sources);
    if (side && (await wasUntidy(view, side, prepared))) inherited.push(mistake);
    else caused.push({ ...mistake, cause: side && causeOf(mistake, tidied, side.change, sources) });
  }
  if (caused.length + inherited.length === 0) return review;

  const isSilenced = silencer(prepared.request.settings, sources);
  const writer = new FindingWriter(sources);
  const [findings = [], preexisting = []] = [caused, inherited].map((mistakes) =>
    writer.write(mistakes.filter((mistake) => !isSilenced(mistake))),
  );
  const extended = (report: Report): Report => ({
    ...report,
    findings: [...findings, ...report.findings],
    preexisting: [...preexisting, ...report.preexisting],
    silencedErrors: report.silencedErrors + caused.length - findings.length,
  });
  return {
    ...review,
    report: extended(review.report),
    // Every other fix was verified with the tidy files in place.
    compilesWith: (edits) => review.compilesWith(edits.filter((edit) => !isModuleFile(edit.path))),
    recheck: async () => extended(await review.recheck()),
    build: async () => extended(await review.build()),
  };
}

async function wasUntidy(view: View, { base, download }: BaseSide, { planner }: Prepared): Promise<boolean> {
  if (!base.sources.file(path.join(view.module.dir, "go.mod"))) return false;
  await download();
  try {
    return planner.checker.modules.wasTidied(await base.program({ ...view, host: undefined }));
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

async function mistakeOf(view: View, tidied: Tidied, sources: Sources): Promise<Mistake> {
  const { dir } = view.module;
  const goMod = path.join(dir, "go.mod");
  const edits = [...editsTo(goMod, tidied.goMod, sources), ...editsTo(path.join(dir, "go.sum"), tidied.goSum, sources)];
  const text = sources.file(goMod) ?? new SourceText(goMod, Buffer.of());
  const { line } = text.position(edits[0]?.path === goMod ? edits[0].start : 0);
  const at = { path: goMod, start: text.lineStart(line), end: text.lineEnd(line) };
  const message = `\`${goMod}\` is not tidy, so Go refuses to build this module`;
  const where = dir === "." ? "the repository's root" : `\`${dir}\``;
  const explanation = `Its requirements or checksums lag behind what its code and its dependencies need. Run \`go mod tidy\` in ${where}, and commit the result.`;
  const isOffered = tidied.isComplete && edits.length > 0 && edits.every((edit) => sources.isEditable(edit.path));
  return {
    rule: compileError,
    view,
    wording: { at, message, explanation },
    errors: [{ code: "Package", at, message }],
    fixes: isOffered ? [await judgeTidying({ title: "Tidy `go.mod` and `go.sum`", edits }, text)] : [],
  };
}

/** Whole lines, with the file's own line endings. */
function editsTo(name: string, tidy: Buffer, sources: Sources): Edit[] {
  const file = sources.file(name) ?? new SourceText(name, Buffer.of());
  const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const wanted = linesOf(tidy.toString().replace(/\r?\n/g, file.newline));
  const edits: Edit[] = [];
  let line = 1;
  for (const { added, removed, value } of diffArrays(linesOf(file.bytes.toString()), wanted)) {
    const start = file.lineStart(line);
    if (!added) line += value.length;
    if (!added && !removed) continue;
    const [end, text, last] = [file.lineStart(line), added ? value.join("") : "", edits.at(-1)];
    if (last?.end === start) Object.assign(last, { end, text: last.text + text });
    else edits.push({ path: name, start, end, text });
  }
  return edits;
}

/** The changed line of a go.mod that this module has to follow: one that tidying copies, or else any that it depends on. */
function causeOf({ view, wording }: Mistake, tidied: Tidied, change: Change, sources: Sources): Cause | undefined {
  if (change.firstChangedLine(wording.at) !== undefined) return undefined;
  const tidy = moduleLines(new SourceText("", tidied.goMod));
  const replaced = tidy.flatMap(
    ({ verb, version }) => /^.*=> (\.\S*)$/.exec(verb === "replace" ? version : "")?.[1] ?? [],
  );
  const changedLines = [".", ...replaced].flatMap((dir) => {
    const file = sources.file(path.join(view.module.dir, dir, "go.mod"));
    const diff = file && change.diff(file.path);
    const lines = diff ? file.bytes.toString().split("\n") : [];
    return lines.flatMap((text, index) =>
      diff?.firstAdded(index + 1, index + 1) ? [{ path: diff.head.path, line: index + 1, text }] : [],
    );
  });
  const isCopied = ({ text }: { text: string }): boolean =>
    tidy.some((line) => text.includes(`${line.path} ${line.version}`));
  const found = changedLines.find(isCopied) ?? changedLines[0];
  return (
    found && {
      path: found.path,
      line: found.line,
      side: "head",
      message: `\`${wording.at.path}\` has to follow this line`,
    }
  );
}
