import { identical, isError, type GoType, type Variable } from "../../checker/go-type.ts";
import type { Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { alignBy, type Alignment } from "../../semantic/change/alignment.ts";
import { isSameWord } from "../../semantic/change/tokens.ts";
import { referenceAt } from "../../semantic/change/uses.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { pointee } from "../../semantic/kinds.ts";
import { asCall, callAround, FUNCTIONS, type Call } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import { closeOf, rewriteList } from "./lists.ts";
import { forwardingName } from "./new-argument.ts";
import type { Sketch } from "./sketch.ts";

/** A function, method or literal that must get another signature. */
export interface Follower {
  node: Node;
  given: GoType;
  wanted: GoType;
  /** How the declaration that it follows had its parameters changed, where that is known. */
  sources?: Alignment;
}

interface Written {
  name?: Node;
  type: string;
}

export async function followSignature(fix: Sketch, follower: Follower): Promise<void> {
  await followParams(fix, follower);
  await followResults(fix, follower);
}

function alignTypes(given: GoType["params"] = [], wanted: GoType["params"] = []): Alignment {
  return alignBy(
    given,
    wanted,
    (a, b) => identical(a.type, b.type) && a.name === b.name,
    (a, b) => identical(a.type, b.type),
    (a, b) => identical(a.type, b.type) && given.indexOf(a) === wanted.indexOf(b),
    (a, b) => a.name === b.name && a.name !== "" && a.name !== "_",
    (a, b) =>
      given.length === wanted.length &&
      given.indexOf(a) === wanted.indexOf(b) &&
      identical(a.type.elem ?? a.type, b.type.elem ?? b.type),
  );
}

function writtenIn(list: Node | undefined): Written[] {
  if (list && list.type !== "parameter_list") return [{ type: list.text }];
  return (list?.children ?? []).flatMap((group) => {
    const type = (group.type.startsWith("variadic") ? "..." : "") + (group.field("type")?.text ?? "");
    return group.field("name") ? group.fields("name").map((name) => ({ name, type })) : [{ type }];
  });
}

/** `a, b int, s string` */
function listOf(items: { name: string; type: string }[], groups: boolean): string {
  return items
    .map(({ name, type }, i) =>
      groups && name !== "" && items[i + 1]?.type === type ? name : `${name} ${type}`.trim(),
    )
    .join(", ");
}

async function followParams(
  { draft, doubts }: Sketch,
  { node, given, wanted, sources: known }: Follower,
): Promise<void> {
  const list = node.field("parameters") ?? withhold("it has no parameters");
  const [own, before = [], after = []] = [writtenIn(list), given.params, wanted.params];
  const sources = known ?? alignTypes(before, after);
  if (
    before.length === after.length &&
    given.variadic === wanted.variadic &&
    sources.every((at, i) => at === i && identical(before[i]?.type, after[i]?.type))
  )
    return;
  const mentions = node.field("body")?.descendants("identifier") ?? [];
  const inner = await forwardingCalls(draft, node, wanted);
  const isForwarding = (call: Node | undefined): boolean => inner.some((one) => one.node === call);
  const isRead = ({ name }: Written): boolean =>
    mentions.some((use) => use.text === name?.text && !isForwarding(callAround(use)?.node));
  // A parameter that was gathered into a struct is read from there.
  const holders = new Map<number, string>();
  const fields = await gatheredFields(draft, before, after, sources);
  for (const [i, { name }] of own.entries()) {
    if (sources.includes(i) || !name || !isRead({ name, type: "" })) continue;
    const { index, field } = fields.get(i) ?? withhold(`the body reads \`${name.text}\``);
    if (!isSameWord(name.text, field)) doubts.push(`${quote(name)} is read from ${quote(field)}, which has its type.`);
    const holder =
      holders.get(index) ??
      (inner.length > 0
        ? forwardingName({ name: after[index]?.name ?? "", type: "" }, index)
        : await draft.nameAt(
            node.field("body")?.children[0]?.children[0] ?? node,
            after[index]?.name ?? "",
            "options",
          ));
    holders.set(index, holder);
    for (const use of mentions.filter(({ text }) => text === name.text)) {
      const declared = (await draft.program.expression(use))?.object?.declaration;
      if (declared && sameSpan(declared, name) && !isForwarding(callAround(use)?.node))
        draft.replace(use, `${holder}.${field}`);
    }
  }
  const forwards = inner.length > 0 || node.type === "method_elem";
  const isNamed =
    own.some(({ name }) => name) ||
    (own.length === 0 && node.type !== "method_elem") ||
    (forwards && node.type !== "method_elem");

  const items: { name: string; type: string }[] = [];
  for (const [i, { name, type }] of after.entries()) {
    const [old, oldType] = [own[sources[i] ?? -1], before[sources[i] ?? -1]?.type];
    const isVariadic = wanted.variadic === true && i === after.length - 1;
    const isKept = old && identical(oldType, type) && old.type.startsWith("...") === isVariadic;
    const text = isKept
      ? old.type
      : (isVariadic ? "..." : "") + (await draft.type(isVariadic ? (type.elem ?? type) : type));
    const fresh = forwards ? forwardingName({ name, type: text }, i) : (holders.get(i) ?? "_");
    items.push({ name: isNamed ? (old?.name?.text ?? fresh) : "", type: text });
    // A call that lacks a variadic argument compiles, so nothing else would pass it on.
    for (const call of !old && isVariadic ? inner : [])
      draft.insert(
        node.path,
        call.args.at(-1)?.end ?? call.node.end - 1,
        `${call.args.length > 0 ? ", " : ""}${fresh}...`,
      );
    if (!old && !forwards && !holders.has(i))
      doubts.push(`The body takes no notice of the new parameter ${quote(name || text)}.`);
    if (old && !isKept && isRead(old))
      doubts.push(`${quote(old.name?.text ?? "")} has another type now. Check how the body uses it.`);
  }
  const groups = own.length !== list.children.length || items.every(({ name }) => name === "_");
  const next = groups ? [listOf(items, true)] : items.map((item) => listOf([item], false));
  const spare = [...list.children];
  const reused = next.map((text) => spare.splice(spare.findIndex((child) => child.text === text) >>> 0, 1)[0] ?? text);
  rewriteList(
    draft,
    list.children,
    reused.filter((item) => item !== ""),
    closeOf(list),
  );
}

/** A wrapper's calls of the method of its own name that has changed already. One that was renamed has no type. */
async function forwardingCalls({ program }: Draft, method: Node, wanted: GoType): Promise<Call[]> {
  const calls = method.descendants("call_expression").flatMap((node) => asCall(node) ?? []);
  const named = calls.filter(({ callee }) => referenceAt(callee).name.text === method.field("name")?.text);
  const types = await Promise.all(named.map(async ({ callee }) => (await program.expression(callee))?.type));
  return named.filter((_, i) => types[i] === undefined || identical(types[i], wanted));
}

/** For each old parameter that is now a field of a new one's struct: that parameter, and the field. */
async function gatheredFields(
  { program }: Draft,
  before: Variable[],
  after: Variable[],
  sources: Alignment,
): Promise<Map<number, { index: number; field: string }>> {
  const gathered = new Map<number, { index: number; field: string }>();
  for (const [index, { type }] of after.entries()) {
    const fields = sources[index] === undefined ? await program.fields(pointee(type)) : [];
    const spare = before.filter((_, i) => !sources.includes(i) && !gathered.has(i));
    const fillers = alignBy(
      spare,
      fields,
      (old, field) => isSameWord(old.name, field.name),
      (old, field) => identical(old.type, field.type),
    );
    for (const [at, { name }] of fields.entries()) {
      const old = spare[fillers[at] ?? -1];
      if (old) gathered.set(before.indexOf(old), { index, field: name });
    }
  }
  return gathered;
}

async function followResults({ draft, doubts }: Sketch, { node, given, wanted }: Follower): Promise<void> {
  const [before = [], after = [], list] = [given.results, wanted.results, node.field("result")];
  const own = writtenIn(list);
  const byType = alignTypes(before, after);
  const sources =
    before.length === after.length && byType.every((at, i) => (at ?? i) === i) ? after.map((_, i) => i) : byType;
  if (before.length === after.length && after.every(({ type }, i) => identical(before[i]?.type, type))) return;
  const body = node.field("body");
  if (body && after.some(({ type }, i) => sources[i] === undefined && !isError(type)))
    withhold("nothing shows what it should return");
  const isNamed = own.some(({ name }) => name);
  const items: { name: string; type: string }[] = [];
  for (const [i, { type }] of after.entries()) {
    const old = own[sources[i] ?? -1];
    const text = old && identical(before[sources[i] ?? -1]?.type, type) ? old.type : await draft.type(type);
    items.push({ name: isNamed ? (old?.name?.text ?? "_") : "", type: text });
  }
  const text = items.length === 1 && !isNamed ? listOf(items, false) : `(${listOf(items, false)})`;
  const start = node.field("parameters")?.end ?? node.end;
  draft.replace({ path: node.path, start, end: list?.end ?? start }, items.length === 0 ? "" : ` ${text}`);
  doubts.push("Its results changed too. Check what it returns.");
  if (!body || (before.length === after.length && sources.every((at, i) => at === i))) return;

  const returns = body.descendants("return_statement").filter((statement) => statement.closest(...FUNCTIONS) === node);
  for (const statement of returns) {
    const values = statement.children[0]?.children ?? [];
    // A bare return of named results needs nothing, and neither does one that forwards the call that changed.
    if (
      values.length !== before.length ||
      (values.length === 1 && (await draft.program.expression(values[0] ?? node))?.type.kind === "tuple")
    )
      continue;
    for (const [i, value] of values.entries()) {
      const isLost =
        !sources.includes(i) &&
        (isError(before[i]?.type) ? value.text !== "nil" : !(await isRepeatable(draft.program, value)));
      if (isLost) withhold(`${value.text} would be lost`);
    }
    const next = sources.map((at) => values[at ?? -1] ?? "nil");
    if (values.length > 0 && next.length > 0) rewriteList(draft, values, next, statement);
    else draft.replace(statement, next.length > 0 ? "return nil" : "return");
  }
  const last = body.children[0]?.children.at(-1);
  if (before.length > 0 || last?.type === "return_statement") return;
  if (last) draft.after(last, ["return nil"]);
  else draft.insert(node.path, body.start + 1, body.line === body.endLine ? " return nil " : "\n\treturn nil");
}
