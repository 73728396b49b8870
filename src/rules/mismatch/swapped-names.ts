import { tryEdits } from "../../checker/checks.ts";
import type { CompileError } from "../../checker/facts.ts";
import { identical, isError, type GoType } from "../../checker/go-type.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { pointee } from "../../semantic/kinds.ts";
import { variableOf, writerOf, type Variable } from "../../semantic/variables.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import type { ErrorRule } from "../rule.ts";

const ORDER = "Go assigns by position, whatever the names are.";
const FOLDER = "package example\n\ntype Folder interface{ Fold() int }\n\nfunc Layers(thing any) int {\n";

export const swappedNames: ErrorRule = {
  name: "swapped-names",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "Two names are declared in the wrong order",
    problem:
      "`ok, v := x.(T)`, `err, n := f()` or `for v, k := range m` gives each name the other's value, " +
      "or `for user := range users` gets the index where the element is meant.",
    reason: `${ORDER} The value comes before its \`ok\` or error, and the index or key before the element.`,
    wrong: `${FOLDER}\tif ok, f := thing.(Folder); ok {\n\t\treturn f.Fold()\n\t}\n\treturn 1\n}\n`,
    right: `${FOLDER}\tif f, ok := thing.(Folder); ok {\n\t\treturn f.Fold()\n\t}\n\treturn 1\n}\n`,
    silent:
      "The other order has to compile, and something has to show that it is meant: both names are misused, or the first is named like the second value. " +
      "Otherwise the error is left to the rule for the one value that does not fit.",
  },
  async diagnose(error, context) {
    const declarations = new Set<Node>();
    for (const name of namesIn(error, context)) {
      const variable = await variableOf(context.program, name);
      if (!variable || declarations.has(variable.declaration)) continue;
      declarations.add(variable.declaration);
      const diagnosis = await ofDeclaration(context, error, variable);
      if (diagnosis) return diagnosis;
    }
    return undefined;
  },
};

/** The identifiers whose types can have caused an error. */
function namesIn({ code, at }: CompileError, context: RuleContext): Node[] {
  const node = at.start === at.end ? undefined : context.file(at.path)?.nodeAt(at);
  if (!node) return [];
  const operation = code === "MismatchedTypes" && node.type !== "binary_expression";
  const whole = operation ? (writerOf(node) ?? node.parent) : node.type === "field_identifier" ? node.parent : node;
  return whole?.descendants("identifier") ?? [];
}

async function ofDeclaration(
  context: RuleContext,
  error: CompileError,
  { declaration, object }: Variable,
): Promise<Diagnosis | undefined> {
  const { program } = context;
  const isRange = declaration.type === "range_clause";
  const [left, right] = [declaration.field("left"), declaration.field("right")];
  const [first, second, ...more] = left?.children ?? [];
  const source = isRange ? right : right?.children.length === 1 ? right.children[0] : undefined;
  if (!left || !first || !source || more.length > 0 || (!second && !isRange)) return undefined;
  const given = (await program.expression(source))?.type;
  const types = given && (isRange ? [pointee(given).key, pointee(given).elem] : given.results?.map(({ type }) => type));
  if (!given || !types?.[1] || identical(types[0], types[1])) return undefined;

  const order = `${second?.text ?? "_"}, ${first.text}`;
  const label = labelOf(
    [second ? `swap the names: ${quote(order)}` : `take the element: ${quote(order)}`],
    [`Every use of ${quote(object.name)} gets the other value, also where it compiles now.`],
  );
  const candidates = await propose(context, left, label, (draft) => {
    draft.replace(first, second ? second.text : order);
    if (second) draft.replace(second, first.text);
  });
  const { gone = [], come = [] } = candidates[0] ? await tryEdits(program, candidates[0].edits, false) : {};
  if (come.some(({ wasHidden }) => !wasHidden) || !gone.some(({ at }) => sameSpan(at, error.at))) return undefined;

  const misusesOf = (name?: Node): CompileError[] =>
    gone.filter((cleared) => namesIn(cleared, context).some(({ text }) => text === name?.text));
  const isShown =
    (misusesOf(first).length > 0 && misusesOf(second).length > 0 && gone.length > 1) ||
    (isRange ? meansElement(first, given, misusesOf(first)) : isNamedLike(first, types[1]));
  if (!isShown) return undefined;
  const key = pointee(given).kind === "map" ? "key" : "index";
  return {
    at: left,
    message: isRange
      ? `${quote(first)} is the ${key} of ${quote(source)}, but is used as its element`
      : `${quote(first)} and ${quote(second ?? "")} are in the wrong order: the first gets ${aType(types[0] ?? given)}, and the second ${aType(types[1])}`,
    explanation: isRange
      ? `\`range\` gives the ${key} first and the element second. A single name gets the ${key}.`
      : ORDER,
    candidates,
  };
}

function isNamedLike({ text }: Node, type: GoType): boolean {
  return isError(type) ? /^err(?![a-z])|Err$/.test(text) : type.kind === "bool" && /^(ok|found|exists)$/.test(text);
}

/** An index has no fields. One that is only misused as a number, as in `"row " + i`, may be meant as it is. */
function meansElement(name: Node, collection: GoType, misuses: CompileError[]): boolean {
  if (misuses.some(({ code }) => code === "MissingFieldOrMethod")) return true;
  return pointee(collection).kind !== "map" && misuses.length > 0 && !/^([ijkn]|id|pos)$|i(nde|d)x$/i.test(name.text);
}
