import { isError } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { propose, type Draft } from "../fixing/draft.ts";
import { mayRedeclare, nameAfter } from "../fixing/names.ts";
import { passError } from "../fixing/pass-error.ts";
import { aType, quote } from "../fixing/quote.ts";
import { withhold } from "../fixing/withheld.ts";
import type { Candidate, Diagnosis, ErrorRule, RuleContext } from "../rule.ts";
import {
  adviceOnExtra,
  asReturning,
  counted,
  endsInError,
  errorName,
  receiveAs,
  receiveFirst,
  resultList,
  type Returning,
} from "./counts/results.ts";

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

interface Assignment {
  node: Node;
  left: Node[];
  right: Node[];
}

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
  const takesError = await isForError(program, left.at(-1));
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
  const label = { title: "Receive the error and pass it on", safety: "safe" } as const;
  return {
    ...wording,
    explanation: await adviceOnExtra(program, call),
    candidates: lacksOnlyError
      ? await propose(context, call.node, label, (draft) => receiveError(draft, assignment, call))
      : [],
  };
}

async function adviceOnSingle(program: Program, value: Node): Promise<string> {
  const type = (await program.expression(value))?.type;
  if (type?.kind === "slice" || type?.kind === "array") {
    const cut = /^strings\.SplitN?\(/.test(value.text)
      ? " To split a string once, `strings.Cut` gives both halves."
      : "";
    return `Go does not unpack ${aType(type)} into variables. Index it, after checking its length.${cut}`;
  }
  return "Each variable needs exactly one value. Only a map lookup, a type assertion and a receive give an extra `ok`.";
}

/** A new variable has no type yet, so its name has to tell. */
async function isForError(program: Program, variable: Node | undefined): Promise<boolean> {
  if (!variable) return false;
  const type = (await program.expression(variable))?.type;
  return type && type.kind !== "invalid" ? isError(type) : /^err(?![a-z])|Err(or)?$|^e$/.test(variable.text);
}

async function receiveError(draft: Draft, assignment: Assignment, call: Returning): Promise<void> {
  const { node, left } = assignment;
  const statement = node.type === "var_spec" ? node.parent : node;
  const last = left.at(-1) ?? withhold("nothing is assigned");
  const standsAlone = statement?.parent?.type === "statement_list" && !node.field("type");
  if (standsAlone && (node.type !== "assignment_statement" || (await canAssignError(draft.program, assignment)))) {
    const error = node.type === "var_spec" ? await draft.name("err", "callErr") : await errorName(draft, call);
    draft.insert(last.path, last.end, `, ${error}`);
    return draft.after(statement, await passError(draft, error));
  }
  const rest = node.parent?.children.find(({ start }) => start >= node.end);
  const isOnlyDiscarded = left.every(({ text }) => text === "_");
  if (standsAlone && isOnlyDiscarded) {
    const check = (await passError(draft, "err")).slice(1).join("\n");
    draft.replace(
      { ...last.toJSON(), start: node.start, end: call.node.start },
      `if ${"_, ".repeat(left.length)}err := `,
    );
    return draft.insert(node.path, node.end, `; err != nil {\n${check}`);
  }
  if (rest && (await canLeaveHeader(draft.program, assignment))) {
    await receiveAs(
      draft,
      call,
      left.map(({ text }) => text),
    );
    return draft.replace({ ...node.toJSON(), end: node.file.bytes.indexOf(";", node.end) + 2 }, "");
  }
  draft.replace(call.node, (await receiveFirst(draft, call, left.map(nameAfter))).join(", "));
}

/** Only local variables are assigned beside the error: anything else must keep its value when the call fails. */
async function canAssignError(program: Program, { node, left }: Assignment): Promise<boolean> {
  const error = await program.lookup("err", node);
  const block = node.parent?.parent;
  const scope = block?.parent?.field("parameters") ? block.parent : block;
  if (!scope || !isError(error?.type) || !error?.declaration || !contains(scope, error.declaration)) return false;
  const kinds = await Promise.all(left.map(async (variable) => (await program.expression(variable))?.object?.kind));
  const areLocal = left.every(({ text }, index) => text === "_" || ["local", "param"].includes(kinds[index] ?? ""));
  return areLocal && mayRedeclare(program, node, "err");
}

/** Whether the `x := f()` of an `if` or `switch` can stand before it, where `x` lives longer. */
async function canLeaveHeader(program: Program, { node, left }: Assignment): Promise<boolean> {
  const header = node.parent;
  if (node.type !== "short_var_declaration" || header?.parent?.type !== "statement_list") return false;
  const later = header.parent.children.filter(({ start }) => start >= header.end);
  const mentioned = new Set(later.flatMap((statement) => statement.descendants("identifier")).map(({ text }) => text));
  const visible = await Promise.all(left.map(({ text }) => program.lookup(text, header)));
  return !visible.some(Boolean) && !left.some(({ text }) => mentioned.has(text));
}

function discardValues(context: RuleContext, { left }: Assignment, call: Returning): Promise<Candidate[]> {
  const discarded = call.results.slice(0, -1);
  const label = {
    title: "Receive only the error",
    safety: "check",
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
  return propose(context, call.node, { title: "Remove the surplus `_`", safety: "safe" }, async (draft) => {
    const [first, second, ...others] = left;
    if (!first || !second || others.length > 0) withhold("the code does not show which variable is surplus");
    const { path } = first;
    if (endsInError(call) && first.text === "_") {
      draft.replace({ path, start: first.start, end: second.start }, "");
    } else if (second.text === "_" && !endsInError(call)) {
      const { kind } = call.results[0]?.type ?? {};
      const isSplit = kind === "slice" && /^(strings|bytes)\.(Split|Fields)/.test(call.callee.text);
      if (isSplit || kind === "array" || (await isForError(draft.program, first))) withhold("a part was meant");
      draft.replace({ path, start: first.end, end: second.end }, "");
    }
  });
}
