import { listed, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import { pairFields, selectEmbedded } from "../../repair/convert/structs.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { pointee } from "../../semantic/kinds.ts";
import type { Mismatch } from "../../repair/convert/mismatch.ts";

const TYPES = "package example\n\ntype Paper struct{ W, H int }\n\ntype Canvas struct{ W, H int }\n\n";

export const structMismatch: ErrorRule = {
  name: "struct-mismatch",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "One struct is used where another is needed",
    problem:
      "The fix converts the struct when the fields are identical but for their tags, and converts a pointer without copying what it points to. " +
      "Otherwise it selects the embedded field of the wanted type, or builds a literal from the fields of the same names.",
    reason:
      "Two defined struct types are distinct even when their fields agree, and embedding a struct does not make the outer one a kind of it.",
    wrong: `${TYPES}func Prepare(p Paper) Canvas {\n\treturn p\n}\n`,
    right: `${TYPES}func Prepare(p Paper) Canvas {\n\treturn Canvas(p)\n}\n`,
    silent:
      "There is no fix when a field of the wanted struct has no source of the same name that converts without loss.",
  },
  diagnose: (error, context) =>
    diagnoseMismatch(error, context, {
      covers: async ({ value, goal }) =>
        pointee(value.type).kind === "struct" &&
        (pointee(goal.type).kind === "struct" || (await selectEmbedded(value, goal)).length > 0),
      explain,
    }),
};

async function explain({ value, goal }: Mismatch, candidates: Candidate[]): Promise<string> {
  const [given, wanted] = [quote(pointee(value.type)), quote(pointee(goal.type))];
  if ((await selectEmbedded(value, goal)).length > 0)
    return `${given} embeds ${wanted}, which promotes its fields and methods but does not make it one.`;
  const pairings = await pairFields(value.type, goal);
  const missing = pairings.filter(({ source }) => !source).map(({ target }) => quote(target.name));
  if (candidates.length > 0 || missing.length === 0) {
    return "Two struct types are distinct, and they convert only if their fields have the same names and types in the same order.";
  }
  if (missing.length === pairings.length)
    return `${given} has none of the fields of ${wanted}. Use another value, or an interface that both types implement.`;
  const names = listed(missing.length > 5 ? [...missing.slice(0, 4), `${missing.length - 4} more`] : missing);
  return `${given} has nothing that fits ${names} of ${wanted}. Build it with a literal, and decide what goes there.`;
}
