import { isError, isNamed, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import { described, mismatchesOf, needOf } from "../../repair/convert/mismatch.ts";
import { shortfall } from "../../repair/interfaces/shortfall.ts";
import { clashOf } from "../../repair/numbers/arithmetic.ts";
import { declaredHere, explained } from "../../repair/reasons/explained.ts";
import { whyUnrelated } from "../../repair/reasons/unrelated-types.ts";
import { isText } from "../../semantic/kinds.ts";
import type { ErrorRule } from "../rule.ts";
import { whyInferred } from "../../repair/reasons/inferred-variable.ts";
import { methodsForOperator, NO_OVERLOADING } from "../../repair/reasons/operator-methods.ts";

const WHY = "Go never changes a value's type unasked, and no conversion leads from the one type to the other.";
const ASSIGNMENTS = [
  "IncompatibleAssign",
  "InvalidIfaceAssign",
  "InvalidChanAssign",
  "InvalidConstVal",
  "InvalidUntypedConversion",
];

export const typeMismatch: ErrorRule = {
  name: "type-mismatch",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A value has another type than its place needs, and nothing leads from the one to the other",
    problem:
      "One value is given for a slice, a `bool` for a number, a concrete value for a type parameter, " +
      "a constant for an interface with methods, or a channel of the wrong direction. The finding says what each would take.",
    reason: WHY,
    wrong: 'package example\n\nfunc Label[T int | string](known bool) T {\n\treturn "unknown"\n}\n',
    right: 'package example\n\nfunc Label(known bool) string {\n\treturn "unknown"\n}\n',
    silent: "There is never a fix. Where one follows from the code, another rule reports the mismatch.",
  },
  async diagnose(error, context) {
    const { program } = context;
    const clash = await clashOf(error, context);
    if (clash) {
      const { node, operator, left, right } = clash;
      const [own, other] = left.constant === undefined ? [left.type, right.type] : [right.type, left.type];
      const methods = await methodsForOperator(program, own, operator);
      return explained(
        node,
        `${described(left.node, left.type)} and ${described(right.node, right.type)}, but \`${operator}\` needs one type`,
        methods
          ? `${NO_OVERLOADING} ${methods}`
          : ((await whyUnrelated(program, own, other)) ?? (await whyUnrelated(program, other, own)) ?? WHY),
      );
    }
    const { code, wanted } = error;
    const [mismatch] = ASSIGNMENTS.includes(code) ? await mismatchesOf(error, context) : [];
    if (!mismatch || !wanted) return undefined;
    const { node, value } = mismatch;
    const lack = wanted.type.kind === "interface" && (await lackOfMethods(program, value.type, wanted.type));
    return explained(
      node,
      `${described(node, value.type)}, but ${needOf(wanted)}`,
      lack ||
        ((await whyUnrelated(program, value.type, wanted.type)) ??
          `${whyInferred(context, wanted) ?? WHY} Use another value, or change the declared type.`),
      wanted.name ? declaredHere({ name: wanted.name, declaration: wanted.declaration }) : [],
    );
  },
};

/** A constant or a value of an unnamed type has no methods at all. */
async function lackOfMethods(program: Program, given: GoType, wanted: GoType): Promise<string | undefined> {
  if (given.named || given.kind === "pointer")
    return (await shortfall(program, given, wanted, "implement"))?.explanation;
  const methods = (await program.methods(wanted)).map(({ name }) => quote(name));
  const subject = given.untyped
    ? `The constant would be ${aType({ ...given, untyped: false, text: given.basic ?? "" })}, which`
    : quote(given);
  const lack = `${subject} has no methods, and ${quote(wanted)} needs ${listed(methods)}.`;
  if (isError(wanted)) return `${lack} Make an error with \`fmt.Errorf\`, or define a type that has \`Error\`.`;
  if (isNamed(wanted, "sort", "Interface"))
    return `${lack} \`slices.Sort\` and \`slices.SortFunc\` sort a slice without them.`;
  if (isNamed(wanted, "io", "Writer") && (isText(given) || given.kind === "string"))
    return `${lack} Write to a \`*bytes.Buffer\`, and take its contents afterwards.`;
  return `${lack} Use a value of a defined type that has ${methods.length === 1 ? "it" : "them"}.`;
}
