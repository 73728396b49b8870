import { distance } from "fastest-levenshtein";
import { tryEdits } from "../../checker/checks.ts";
import { listingOf, packageFiles } from "../../checker/declarations.ts";
import type { Program } from "../../checker/program.ts";
import { quote } from "../../fix/quote.ts";
import { localsAt } from "../../semantic/change/locals.ts";
import { changesMeaning } from "../../semantic/change/meaning.ts";
import { holderOf, missingName, type Reference } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { spanOf } from "../../syntax/span.ts";
import type { ErrorRule } from "../rule.ts";

const example = (name: string): string =>
  `package example\n\nfunc Area(width, height int) int {\n\treturn width * ${name}\n}\n`;

export const misspeltName: ErrorRule = {
  name: "misspelt-name",
  family: "migration",
  severity: "error",
  // A name that another target lacks is often near one that it has.
  general: true,
  doc: {
    summary: "An undefined name is one slip away from a name that fits",
    problem: "A letter is missing, surplus, wrong, swapped or in the other case.",
    reason: "Go knows no name but the exact one. Spelling alone proves nothing, so the fix is `check`.",
    wrong: example("heigth"),
    right: example("height"),
    silent: "If no near name compiles there, or several do, the error is reported in the compiler's words.",
  },
  async diagnose(error, context) {
    const reference = missingName(error, context);
    if (!reference) return undefined;
    const { name } = reference;
    const near = [...new Set(await namesFor(reference, error.code, context))].filter((other) =>
      isNear(name.text, other),
    );
    const trials = await Promise.all(near.map((text) => tryEdits(context.program, [{ ...spanOf(name), text }], false)));
    const [text, second] = near.filter(
      (_, i) => trials[i]?.gone.length && trials[i].come.every(({ wasHidden }) => wasHidden),
    );
    if (text === undefined || second !== undefined) return undefined;
    const consequence = `Only the spelling suggests ${quote(text)}.`;
    return {
      at: name,
      message: `${quote(name)} is not declared, but ${quote(text)} is`,
      candidates: [{ title: `Write ${quote(text)}`, consequence, edits: [{ ...spanOf(name), text }] }],
    };
  },
};

/** Short names are all near each other, and a digit is rarely a slip. */
function isNear(written: string, name: string): boolean {
  const [a, b] = [written.toLowerCase(), name.toLowerCase()];
  if (
    written === name ||
    a.length < 3 ||
    a.replace(/\D/g, "") !== b.replace(/\D/g, "") ||
    changesMeaning(written, name)
  )
    return false;
  const letters = (word: string): string => Array.from(word).sort().join("");
  return a === b || (a.length > 3 && distance(a, b) <= (letters(a) === letters(b) ? 2 : 1));
}

async function namesFor(reference: Reference, code: string, context: RuleContext): Promise<string[]> {
  const { program } = context;
  const { name, operand } = reference;
  if (code === "UndeclaredName") {
    const imports = (await listingOf(program, name.path)).imports;
    const own = [...(await localsAt(program, name)), ...imports].map((one) => one.name);
    return [...own, ...(await topLevelNames(program, (await program.file(name)).package))];
  }
  const qualifier = operand && (await program.expression(operand))?.object;
  if (qualifier?.kind === "package") return topLevelNames(program, qualifier.package);
  const holder = await holderOf(reference, context);
  if (!holder) return [];
  const methods = await program.methods(holder.kind === "interface" ? holder : await program.pointerTo(holder));
  return [...methods, ...(await program.fields(holder))].map((member) => member.name);
}

async function topLevelNames(program: Program, path: string): Promise<string[]> {
  const listings = await Promise.all((await packageFiles(program, path)).map((file) => listingOf(program, file)));
  return listings.flatMap(({ declarations }) =>
    declarations.filter(({ owner }) => owner === "").map(({ name }) => name),
  );
}
