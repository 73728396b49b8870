import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { statementAround } from "../../syntax/statements.ts";
import { alwaysReaches } from "../../semantic/local-flow.ts";
import { returnsError } from "../../fix/pass-error.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { plainAssertion, type Assertion } from "../../repair/interfaces/assertions.ts";
import { checkedAssertion } from "../../repair/interfaces/checked-assertion.ts";
import { assertableForm, evidenceFor, type Evidence } from "../../repair/interfaces/evidence.ts";
import { misuseBehind, misuseOf, suits, type Misuse } from "../../repair/interfaces/misuse.ts";
import { mayChange, needsInterface } from "../../semantic/declared-variable.ts";
import { wordMisuse } from "../../repair/interfaces/wording.ts";
import { contentsOf } from "../../semantic/holders.ts";
import { isAddressed, isSelected, oppositeOf, variableOf, type Variable } from "../../semantic/variables.ts";
import { whyUnread } from "../../repair/reasons/unrelated-types.ts";
import { besideChange } from "../../repair/definitions/changed-definition.ts";

export const missingAssertion: ErrorRule = {
  name: "missing-assertion",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "An interface value is used as the concrete value that it holds",
    problem:
      "An `any` or another interface is passed as a concrete type, converted, indexed, ranged over or calculated with, or a field or method is selected that the interface lacks.",
    reason:
      "The compiler knows only the declared type. What an interface holds is known when the program runs, and a type assertion asks for it then.",
    wrong: 'package example\n\nfunc Title(page map[string]any) (string, error) {\n\treturn page["title"], nil\n}\n',
    right:
      'package example\n\nimport "fmt"\n\nfunc Title(page map[string]any) (string, error) {\n\ttitle, ok := page["title"].(string)\n\tif !ok {\n\t\treturn "", fmt.Errorf("title is %T, want string", page["title"])\n\t}\n\treturn title, nil\n}\n',
    silent:
      "The fix checks the assertion if the function returns an error. An assertion that can panic is offered only where one type is seen to be stored. There is no fix for a decoded JSON number that is wanted as an integer.",
  },
  async diagnose(error, context) {
    const { program } = context;
    const node = context.file(error.at.path)?.nodeAt(error.at);
    const misuse = node && (await misuseBehind(program, error, node));
    if (!misuse || !(await callsForAssertion(program, misuse))) return undefined;
    const variable = await variableOf(program, misuse.node);
    const misuses = await misusesOf(program, variable?.uses ?? []);
    const isMeantForValue = (use: Node): boolean => isAddressed(use) && misuses.some(({ node }) => node === use);
    const steady = variable?.uses.some((use) => mayChange(use) && !isMeantForValue(use)) ? undefined : variable;
    const all = steady ? misuses : [];
    const later = all.filter(
      ({ node }) => node.start > misuse.node.start && contains(statementAround(misuse.node).parent ?? node, node),
    );
    const evidence = await evidenceFor(program, [misuse, ...later]);
    const candidates = await besideChange(
      context,
      [misuse.node],
      [
        ...(steady ? await atDefinition(context, steady, all) : []),
        ...(evidence ? await atUses(context, evidence, misuse, later) : []),
      ],
    );
    // Without a fix, the uses of one variable are one mistake, and all get the words of the first.
    const cause = candidates.length === 0 && steady?.value ? (all[0] ?? misuse) : misuse;
    return {
      ...(await wordMisuse(context, cause, cause === misuse ? evidence : await evidenceFor(program, [cause]))),
      candidates,
    };
  },
};

/** False where the value has a method for the purpose, or cannot hold the wanted type, or a name is only misspelled. */
async function callsForAssertion(program: Program, { node, given, need }: Misuse): Promise<boolean> {
  const methods = await program.methods(given);
  if (need.kind === "member") return !methods.some(({ name }) => name.toLowerCase() === need.name.text.toLowerCase());
  if (need.kind === "operation" || given.empty) return true;
  if (need.type.kind === "string" && methods.some(({ name }) => name === "String" || name === "Error")) return false;
  if (need.type.kind !== "interface") {
    if (await assertableForm(program, need.type, given)) return true;
    // A defined type that it holds may convert, but a reader is to be read.
    return need.place?.place === "conversion" && !(await whyUnread(program, given, need.type));
  }
  const { stores, open, passed } = await contentsOf(program, node);
  const [only, ...others] = stores;
  return (
    !open &&
    !passed &&
    only !== undefined &&
    others.length === 0 &&
    (await program.relation(only.type, need.type)).assignable
  );
}

async function misusesOf(program: Program, uses: Node[]): Promise<Misuse[]> {
  return (await Promise.all(uses.map((use) => misuseOf(program, use)))).filter((misuse) => misuse !== undefined);
}

/** `v := x`, where every use of `v` wants the concrete value. */
async function atDefinition(context: RuleContext, variable: Variable, uses: Misuse[]): Promise<Candidate[]> {
  const { program } = context;
  const [first, ...rest] = uses;
  const { value, declaration } = variable;
  if (!first || !value || declaration.field("type") || variable.uses.some(needsInterface)) return [];
  const evidence = await evidenceFor(program, [first, ...rest]);
  if (!evidence || evidence.basis === "tested") return [];
  const isAlways = await alwaysReaches(program, value, first.node);
  const areAllConcrete = variable.uses.every((use) => isSelected(use) || uses.some(({ node }) => node === use));
  // A lookup may find nothing, which is harmless until the value is used.
  const mayBeAbsent = value.type === "index_expression" || (asCall(value)?.args.length ?? 0) > 0;
  if (evidence.basis === "stored" ? mayBeAbsent && !isAlways : !(isAlways && areAllConcrete)) return [];
  if (!(await Promise.all(uses.map((use) => suits(program, evidence.type, use)))).every(Boolean)) return [];
  const wording = {
    ...(await wordMisuse(context, first, evidence)),
    at: value,
    message: `${quote(variable.name)} gets the interface type ${quote(first.given)}, but is used as ${aType(evidence.type)}`,
  };
  wording.related = [
    ...uses.slice(0, 3).map(({ node }) => ({ at: node, message: "It is used here" })),
    ...(wording.related ?? []),
  ];
  const candidates = await inBothForms(context, { ...refined(evidence, first), value: unparenthesized(value), uses });
  return candidates.map((candidate) => ({ ...candidate, wording }));
}

async function atUses(context: RuleContext, evidence: Evidence, misuse: Misuse, later: Misuse[]): Promise<Candidate[]> {
  const { program } = context;
  // A type that lacks the needed interface's methods would fail the assertion every time.
  if (needsOtherInterface(misuse) && !(await suits(program, evidence.type, misuse))) return [];
  const fitting = await Promise.all(later.map((use) => suits(program, evidence.type, use)));
  const uses = [misuse, ...later.filter((_, index) => fitting[index] && evidence.basis !== "tested")];
  const assertion = { ...refined(evidence, misuse), value: misuse.node, uses };
  const fellows = (await fellowsOf(program, misuse)).filter((fellow) => !uses.some(({ node }) => node === fellow.node));
  const others = await Promise.all(
    fellows.map(async (fellow) => {
      const own = await evidenceFor(program, [fellow]);
      return own && own.basis !== "needed" ? [{ ...own, value: fellow.node, uses: [fellow] }] : [];
    }),
  );
  const alone = await inBothForms(context, assertion);
  const canJoin = evidence.basis !== "needed" && others.flat().length > 0;
  return canJoin ? [...alone, ...(await plainAssertion(context, assertion, others.flat()))] : alone;
}

/** The other interface values of one calculation, such as `a + b`. It does not compile until all are asserted. */
async function fellowsOf(program: Program, { node }: Misuse): Promise<Misuse[]> {
  let whole = node;
  for (let outer = node.parent; outer && /_expression$|^argument_list$/.test(outer.type); outer = outer.parent) {
    if (outer.type === "binary_expression" && !["&&", "||"].includes(outer.operator ?? "")) whole = outer;
  }
  const opposite = oppositeOf(whole);
  const parts = [whole, ...(opposite ? [opposite] : [])].flatMap((part) =>
    part.descendants("identifier", "selector_expression", "index_expression", "call_expression"),
  );
  return misusesOf(
    program,
    parts.filter((part) => !contains(part, node) && !contains(node, part)),
  );
}

/** Where another interface is needed, that is what to assert, whichever type is stored. */
function refined(evidence: Evidence, misuse: Misuse): Evidence {
  return { ...evidence, type: needsOtherInterface(misuse) ?? evidence.type };
}

function needsOtherInterface({ need }: Misuse): GoType | undefined {
  return need.kind === "type" && need.type.kind === "interface" ? need.type : undefined;
}

async function inBothForms(context: RuleContext, assertion: Assertion): Promise<Candidate[]> {
  const isChecked = assertion.basis !== "tested" && (await returnsError(context.program, assertion.value));
  return [
    ...(isChecked ? await checkedAssertion(context, assertion) : []),
    ...(assertion.basis === "needed" ? [] : await plainAssertion(context, assertion)),
  ];
}
