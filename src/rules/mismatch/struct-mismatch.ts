import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import { selectEmbedded } from "../../repair/convert/structs.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { pointee } from "../../semantic/kinds.ts";
import type { Mismatch } from "../../repair/convert/mismatch.ts";
import { retaggedFields, structDifferences } from "../../repair/reasons/struct-difference.ts";
import { namesakes, whyNoDowncast } from "../../repair/reasons/unrelated-types.ts";
import { whyInferred } from "../../repair/reasons/inferred-variable.ts";
import { embeds } from "../../repair/reasons/members.ts";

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
  const { program } = goal.context;
  const [from, to] = [pointee(value.type), pointee(goal.type)];
  const [given, wanted] = [quote(from), quote(to)];
  if ((await selectEmbedded(value, goal)).length > 0)
    return `${given} embeds ${wanted}, which promotes its fields and methods but does not make it one.`;
  if (await embeds(program, to, from)) return whyNoDowncast(from, to);
  const [own, needed] = await Promise.all([program.fields(from), program.fields(to)]);
  const shared = needed.filter((field) => own.some(({ name }) => name === field.name));
  const inferred = whyInferred(goal.context, goal.place);
  if (inferred && shared.length === 0 && candidates.length === 0)
    return `${inferred} For it to hold either, declare it with an interface type that both implement.`;
  const alike = namesakes(from, to);
  if (needed.length > 0 && shared.length === 0 && candidates.length === 0)
    return `${alike || `${given} has none of the fields of ${wanted}.`} Use another value, or an interface that both types implement.`;
  const differences = await structDifferences(program, from, to);
  if (differences.length === 0) {
    const retagged = from.named && to.named ? "" : await retaggedFields(program, from, to);
    if (retagged)
      return `Tags are part of a struct's type, and those of ${retagged} differ. A conversion ignores them.`;
    return `${alike || "Two defined types are distinct even when their fields agree."} These have the same fields, so one converts to the other.`;
  }
  const rule = "Structs convert only if their fields have the same names and types in the same order";
  const home = (await program.file(goal.site)).package;
  const isSettable = needed.every((field) => field.exported || field.package === home);
  const advice =
    candidates.length === 0 && isSettable
      ? ` Build ${to.named ? aType(to) : "it"} field by field, and decide what goes where they differ.`
      : "";
  return `${alike ? `${alike} ` : ""}${rule}, but ${differences.join("; ")}.${advice}`;
}
