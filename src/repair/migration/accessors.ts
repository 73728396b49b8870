import type { Candidate } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { importedAs, isCallable, paramsOf, resultsOf, type Declaration } from "../../semantic/change/declaration.ts";
import type { Matcher } from "../../semantic/change/matcher.ts";
import { isSameWord, tokensOf } from "../../semantic/change/tokens.ts";
import { keyedElementOf, referenceAt, type Reference } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { callAround, operatorPrecedence, precedenceOf, unaryOperand } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { sketch, type Sketch } from "./sketch.ts";

/** How a field or variable is now read and written. Each is what stands in the place of its name, before `(`. */
export interface Access {
  get?: string;
  set?: string;
  add?: string;
  /** Its name, if it has an `atomic` type. */
  atomic?: string;
  /** The function or field that took its place. */
  heir: Declaration;
}

export function accessOf(matcher: Matcher, was: Declaration, now: Declaration | undefined): Access | undefined {
  if (was.kind !== "field" && was.kind !== "var") return undefined;
  const [qualifier = "", type = ""] = now?.type.split(".") ?? [];
  if (
    now &&
    now.type !== was.type &&
    /^(.*\/)?atomic$/.test(importedAs(now, qualifier) ?? "") &&
    !was.type.includes("atomic.")
  ) {
    const add = /^(Int|Uint)/.test(type) ? `${now.name}.Add` : undefined;
    return { get: `${now.name}.Load`, set: `${now.name}.Store`, add, atomic: now.name, heir: now };
  }
  const functions = [
    ...matcher.addedBeside(was),
    ...(now ? [now] : []),
    ...(was.owner === ""
      ? []
      : matcher.now.membersOf({ package: now?.package ?? was.package, name: now?.owner ?? was.owner })),
  ].filter(isCallable);
  const hasType = (declaration: Declaration, list: { type: string }[]): boolean =>
    list.length === 1 && (was.type === "" || matcher.isSameType(was.type, was, list[0]?.type ?? "", declaration));
  const getters = functions.filter((one) => paramsOf(one).length === 0 && hasType(one, resultsOf(one)));
  const setters = functions.filter((one) => resultsOf(one).length === 0 && hasType(one, paramsOf(one)));
  const isStore = (name: string): boolean => isSameWord(name, was.name) || name === now?.name;
  const byBody = (all: Declaration[], pattern: RegExp): Declaration | undefined =>
    all.find(({ value }) => isStore(pattern.exec(tokensOf(value).join(" "))?.[1] ?? ""));
  const byName = (all: Declaration[], ...prefixes: string[]): Declaration | undefined =>
    all.find(({ name }) => prefixes.some((prefix) => isSameWord(name, prefix + was.name)));
  const [plainGetter, plainSetter] = [
    byBody(getters, /^\{ return (?:\w+ \. )?(\w+) \}$/),
    byBody(setters, /^\{ (?:\w+ \. )?(\w+) = \w+ \}$/),
  ];
  const [getter, setter] = [plainGetter ?? byName(getters, "", "get", "is"), plainSetter ?? byName(setters, "set")];
  const heir = getter ?? setter;
  return heir && { get: getter?.name, set: setter?.name, heir };
}

/** Goes through the accessors for every mention of the name in the statement, since they may nest. */
export function useAccessors(context: RuleContext, references: Reference[], access: Access): Promise<Candidate[]> {
  const [first] = references;
  if (!first) return Promise.resolve([]);
  return sketch(context, first.whole, async (fix) => {
    fix.actions.push(
      access.atomic ? `use the atomic methods of ${quote(access.atomic)}` : `use the accessors of ${quote(first.name)}`,
    );
    for (const reference of references.toReversed()) await rewrite(fix, reference, access);
  });
}

async function rewrite(fix: Sketch, reference: Reference, access: Access): Promise<void> {
  const { name, whole } = reference;
  const { parent } = whole;
  if (keyedElementOf(name)) withhold("a literal cannot call an accessor");
  if (parent && unaryOperand(parent, "&")) return fromAtomicCall(fix, reference, parent, access);
  if (parent?.type === "inc_statement" || parent?.type === "dec_statement")
    return write(fix, reference, access, parent, parent.type === "inc_statement" ? "+" : "-");
  const statement = parent?.parent;
  if (statement?.type === "assignment_statement" && statement.field("left") === parent) {
    if (parent?.children.length !== 1) withhold("it is assigned together with others");
    return write(
      fix,
      reference,
      access,
      statement,
      statement.operator?.slice(0, -1) ?? "",
      statement.field("right")?.children[0],
    );
  }
  fix.draft.replace(name, `${access.get ?? withhold("it has no getter")}()`);
}

async function write(
  { draft, doubts }: Sketch,
  { name, whole }: Reference,
  access: Access,
  statement: Node,
  operator: string,
  value?: Node,
): Promise<void> {
  const head = { path: name.path, start: name.start, end: value?.start ?? statement.end };
  const finish = (open: string, close: string): void => {
    draft.replace(head, open + (value ? "" : `1${close}`));
    if (value) draft.insert(name.path, value.end, close);
  };
  const bracket = (precedence: number): [string, string] =>
    value && precedenceOf(value) <= precedence ? ["(", ")"] : ["", ""];
  if (access.add && (operator === "+" || (operator === "-" && !/Uint/.test(access.heir.type)))) {
    const [open, close] = operator === "-" ? bracket(6) : ["", ""];
    finish(`${access.add}(${operator === "-" ? "-" : ""}${open}`, `${close})`);
    return;
  }
  const set = access.set ?? withhold("it has no setter");
  if (operator === "") {
    finish(`${set}(`, ")");
    return;
  }
  if (!(await isRepeatable(draft.program, whole))) withhold("its operand has effects");
  if (access.atomic) doubts.push("The load and the store are not atomic together.");
  const [open, close] = bracket(operatorPrecedence(operator));
  const read = `${whole.file.slice(whole.start, name.start)}${access.get ?? withhold("it has no getter")}()`;
  finish(`${set}(${read} ${operator} ${open}`, `${close})`);
}

/** `atomic.AddInt64(&c.n, 1)` becomes `c.n.Add(1)`. */
async function fromAtomicCall(
  { draft }: Sketch,
  { name, whole }: Reference,
  address: Node,
  access: Access,
): Promise<void> {
  const call = callAround(address);
  const callee = call?.args[0] === address ? (await draft.program.expression(call.callee))?.object : undefined;
  if (!call || !access.atomic || callee?.package !== "sync/atomic") withhold("its address is taken");
  const method = referenceAt(call.callee).name.text.replace(/(Int|Uint|Pointer)\w*$/, "");
  const { path } = name;
  draft.replace({ path, start: call.node.start, end: whole.start }, "");
  draft.replace(
    { path, start: name.start, end: call.args[1]?.start ?? call.node.end - 1 },
    `${access.atomic}.${method}(`,
  );
  if (!/\bBool$/.test(access.heir.type)) return;
  // A flag was kept in an integer, as 0 or 1.
  const truth = ({ text }: Node): boolean =>
    ["0", "1"].includes(text) ? text === "1" : withhold(`${text} is no truth value`);
  for (const argument of call.args.slice(1)) draft.replace(argument, String(truth(argument)));
  const test =
    call.node.parent?.type === "binary_expression" && /^(==|!=)$/.test(call.node.parent.operator ?? "")
      ? call.node.parent
      : undefined;
  const other = test?.field("left") === call.node ? test.field("right") : undefined;
  if (!test || !other) return;
  if (truth(other) !== (test.operator === "==")) draft.insert(path, test.start, "!");
  draft.replace({ path, start: call.node.end, end: test.end }, "");
}
