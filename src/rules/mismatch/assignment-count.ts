import type { GoType } from "../../checker/go-type.ts";
import { identical, isError } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { counted } from "../../counted.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { receiveError, type Assignment } from "../../repair/counts/receive-error.ts";
import { adviceOnExtra, asReturning, endsInError, resultList, type Returning } from "../../repair/counts/results.ts";
import { comparedWithNil, isNeverNil } from "../../semantic/nil-comparison.ts";
import { cautioned, labelOf } from "../../fix/label.ts";
import { demandOn } from "../../repair/numbers/demand.ts";
import { isSelected } from "../../semantic/variables.ts";
import { asCall } from "../../syntax/expressions.ts";

export const assignmentCount: ErrorRule = {
  name: "assignment-count",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "An assignment has more or fewer variables than values",
    problem: "The two sides of an assignment do not pair up, most often because a call also returns an error.",
    reason: "Go never drops a result and never unpacks a slice, so that no failure goes unnoticed by accident.",
    wrong:
      'package example\n\nimport "net/url"\n\nfunc Host(link string) (string, error) {\n\tu := url.Parse(link)\n\treturn u.Hostname(), nil\n}\n',
    right:
      'package example\n\nimport "net/url"\n\nfunc Host(link string) (string, error) {\n\tu, err := url.Parse(link)\n\tif err != nil {\n\t\treturn "", err\n\t}\n\treturn u.Hostname(), nil\n}\n',
    silent:
      "No fix drops an error or an `ok`. Where the function cannot pass the error on, or the extra result is a `bool`, the finding explains the choices.",
  },
  async diagnose(error, context) {
    if (error.code !== "WrongAssignCount" && error.code !== "TooManyValues") return undefined;
    const assignment = assignmentAt(context.file(error.at.path)?.nodeAt(error.at));
    if (!assignment || (error.code === "TooManyValues" && assignment.right.length > 1)) return undefined;
    const call = assignment.right.length === 1 ? await asReturning(context.program, assignment.right[0]) : undefined;
    if (call) return call.results.length > 0 ? ofCall(context, assignment, call) : undefined;
    return ofValues(context.program, assignment);
  },
};

function assignmentAt(value: Node | undefined): Assignment | undefined {
  const node = value?.parent?.parent;
  if (node?.type === "var_spec") return { node, left: node.fields("name"), right: node.field("value")?.children ?? [] };
  if (node?.type !== "short_var_declaration" && node?.operator !== "=") return undefined;
  return { node, left: node.field("left")?.children ?? [], right: node.field("right")?.children ?? [] };
}

async function ofValues(program: Program, { node, left, right }: Assignment): Promise<Diagnosis> {
  const [only] = right.length === 1 ? right : [];
  return {
    at: only ?? node,
    message: `${counted(left.length, "variable")} ${left.length === 1 ? "is" : "are"} assigned ${counted(right.length, "value")}`,
    explanation: only ? await adviceOnSingle(program, only) : "Each variable needs exactly one value.",
    candidates: [],
  };
}

async function ofCall(context: RuleContext, assignment: Assignment, call: Returning): Promise<Diagnosis> {
  const { program } = context;
  const { left } = assignment;
  const wording = {
    at: call.node,
    message: `${quote(call.callee)} returns ${resultList(call.results)}, but the assignment has ${counted(left.length, "variable")}`,
    related: call.notes,
  };
  const takesError = await isForError(program, left.at(-1), call.results[left.length - 1]?.type);
  if (left.length > call.results.length) {
    const explanation =
      takesError && !endsInError(call)
        ? `${quote(call.callee)} returns no error. Remove the variable for it, and the code that checks it.`
        : await adviceOnSingle(program, call.node);
    return { ...wording, explanation, candidates: await dropBlanks(context, assignment, call) };
  }
  if (takesError && endsInError(call)) {
    const explanation = "Each result needs a variable of its own, in order. Write `_` for one that you do not need.";
    return { ...wording, explanation, candidates: await discardValues(context, assignment, call) };
  }
  const lacksOnlyError = endsInError(call) && left.length === call.results.length - 1;
  const doubt = await doubtOnError(program, left);
  return {
    ...wording,
    explanation: await adviceOnExtra(program, call),
    candidates: lacksOnlyError
      ? (await receiveError(context, assignment, call)).map((fix) => cautioned(fix, doubt))
      : [],
  };
}

/** Why passing the error on may not be what is meant. */
async function doubtOnError(program: Program, left: Node[]): Promise<string | undefined> {
  if (left.every(({ text }) => text === "_"))
    return "The `_` may have been meant to ignore a failure, which now ends the function.";
  const last = left.at(-1);
  const uses = last ? await usesOf(program, last) : [];
  const demands = await Promise.all(uses.map((use) => demandOn(program, use)));
  const isUsedAsValue = uses.some(
    (use, index) => isSelected(use) || (demands[index] && !demands[index].empty && !comparedWithNil(use)),
  );
  if (!last || isUsedAsValue || !uses.some((use) => comparedWithNil(use) === use)) return undefined;
  return `${quote(last)} gets the value. If its test for nil is meant for the error, write \`_\` for the value instead.`;
}

async function usesOf(program: Program, variable: Node): Promise<Node[]> {
  const uses = await program.references(variable);
  return uses.filter(({ path }) => path === variable.path).map((use) => variable.file.nodeAt(use));
}

async function adviceOnSingle(program: Program, value: Node): Promise<string> {
  const type = (await program.expression(value))?.type;
  if (type?.kind === "slice" || type?.kind === "array") {
    const callee = asCall(value)?.callee;
    const isSplit = callee && (await program.expression(callee))?.object?.package === "strings";
    const cut = isSplit ? " To split a string once, `strings.Cut` gives both halves." : "";
    return `Go does not unpack ${aType(type)} into variables. Index it, after checking its length.${cut}`;
  }
  return "Each variable needs exactly one value. Only a map lookup, a type assertion and a receive give an extra `ok`.";
}

/** A new variable has no type yet, so its name or its uses have to tell. */
async function isForError(program: Program, variable: Node | undefined, value?: GoType): Promise<boolean> {
  if (!variable) return false;
  const type = (await program.expression(variable))?.type;
  if (type && type.kind !== "invalid") return isError(type);
  if (/^err(?![a-z])|Err(or)?$/.test(variable.text)) return true;
  const uses = await usesOf(program, variable);
  const places = await Promise.all(uses.map((use) => program.wanted(use)));
  const isNilTested = value !== undefined && isNeverNil(value) && uses.some((use) => comparedWithNil(use) === use);
  return isNilTested || places.some((place) => isError(place?.type));
}

function discardValues(context: RuleContext, { left }: Assignment, call: Returning): Promise<Candidate[]> {
  const discarded = call.results.slice(0, -1);
  const label = {
    title: "Receive only the error",
    consequence: `The result ${resultList(discarded)} is discarded.`,
  } as const;
  return propose(context, call.node, label, (draft) => {
    const [error, ...others] = left;
    if (!error || others.length > 0) withhold("the code does not show which result is missing");
    if (discarded.some(({ type }) => type.kind === "bool")) withhold("an ok would be dropped");
    draft.insert(error.path, error.start, "_, ".repeat(discarded.length));
  });
}

/** `_, err := f()` where `f` returns only the error, and `v, _ := f()` where it returns only the value. */
function dropBlanks(context: RuleContext, { left }: Assignment, call: Returning): Promise<Candidate[]> {
  const type = call.results[0]?.type;
  const element = type?.kind === "slice" || type?.kind === "array" ? type.elem : undefined;
  const doubt = element && `The variable gets the whole ${quote(type ?? "")}, not its first element.`;
  return propose(context, call.node, labelOf(["remove the surplus `_`"], [doubt]), async (draft) => {
    const [first, second, ...others] = left;
    if (!first || !second || others.length > 0) withhold("the code does not show which variable is surplus");
    const { path } = first;
    if (endsInError(call) && first.text === "_") {
      draft.replace({ path, start: first.start, end: second.start }, "");
    } else if (second.text === "_" && !endsInError(call)) {
      const demands = await Promise.all(
        (await usesOf(draft.program, first)).map((use) => demandOn(draft.program, use)),
      );
      if (demands.some((demand) => identical(demand, element))) withhold("an element is meant");
      if (await isForError(draft.program, first)) withhold("an error is meant");
      draft.replace({ path, start: first.end, end: second.end }, "");
    }
  });
}
