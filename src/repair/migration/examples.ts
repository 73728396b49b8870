// Edits by example: where the change updated some uses of a declaration in one way, the others follow.
import { identical, type GoType } from "../../checker/go-type.ts";
import { libraryFunction } from "../../checker/library.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import { withhold, Withheld } from "../../fix/withheld.ts";
import type { Declaration } from "../../semantic/change/declaration.ts";
import type { LineDiff } from "../../semantic/change/line-diff.ts";
import { localsAt } from "../../semantic/change/locals.ts";
import type { ChangeModel } from "../../semantic/change/model.ts";
import { keyedElementOf, objectInBase, referenceAt, type Reference } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { textOf, type Code } from "../../syntax/code.ts";
import { asCall, callAround, unaryOperand, withParentheses, type Call } from "../../syntax/expressions.ts";
import type { Node, SourceFile } from "../../syntax/node.ts";
import { contains, sameSpan } from "../../syntax/span.ts";
import { dedented } from "../../syntax/statements.ts";
import { removeNode } from "./lists.ts";
import { sketch } from "./sketch.ts";
import { respelled } from "./transplant.ts";

const NAMES = ["identifier", "field_identifier", "type_identifier"];

/** A use with the parts of it that differ from one use to the next. */
interface Shape {
  kind: "call" | "key" | "write" | "name";
  node: Node;
  holes: Node[];
}

interface Example {
  was: Shape;
  /** Nothing if the use was removed. */
  now?: Node;
}

export function callOf({ whole }: Reference): Call | undefined {
  const instance = whole.parent?.children[0] === whole && /^(index_expression|generic_type)$/.test(whole.parent.type);
  const callee = instance && asCall(whole.parent.parent)?.callee === whole.parent ? whole.parent : whole;
  const call = asCall(callee.parent);
  return call?.callee === callee ? call : undefined;
}

/** Rewrites a use as the change rewrote the others, if they all give the same result here. */
export async function byExample(context: RuleContext, reference: Reference, old: Declaration): Promise<Candidate[]> {
  const use = shapeOf(reference, old);
  const all = context.change ? await examplesOf(old, context.change) : [];
  const examples = all.filter(({ was }) => was.kind === use.kind && was.holes.length === use.holes.length);
  if (examples.length === 0) return [];
  return sketch(context, use.node, async ({ draft, actions, doubts }) => {
    const results: (Code | undefined)[] = [];
    for (const { was, now } of examples) {
      if (now && (await replacesHole(context, was, now, use))) continue;
      const code = now && (await unlessWithheld(() => adapted(draft, now, was.holes, use.holes)));
      if (code || !now) results.push(code);
    }
    // One that needs a variable which is not at hand here says nothing, unless most do.
    if (results.length * 2 < examples.length) withhold("the updated uses need what is not at hand here");
    const [result] = results;
    if (new Set(results.map((code) => code && textOf(code))).size > 1)
      withhold("the updated uses differ from each other");
    const text = result ? textOf(result) : "";
    for (const hole of use.holes) {
      if (text.split(hole.text).length !== 2 && !(await isRepeatable(context.program, hole)))
        withhold(`${hole.text} has effects`);
    }
    if (result && (await comparesWithNewValue(context, use.node, examples)))
      withhold("it would be compared with a new value, which equals no other");
    if (result) draft.rewrite(use.node, { before: dedented(use.node, text), after: "", precedence: result.precedence });
    else removeNode(draft, removable(use.node) ?? withhold("its value is used"));
    actions.push(`${result ? "rewrite" : "remove"} the uses of ${quote(old.name)} as the change did elsewhere`);
    doubts.push("This follows the uses that were updated. Check that the same edit suits these.");
  });
}

/** Whether a use that is compared, or looked for with `errors.Is`, would become a new error or a pointer to a new literal. */
async function comparesWithNewValue({ program }: RuleContext, use: Node, examples: Example[]): Promise<boolean> {
  const callee = callAround(use)?.callee;
  const asked = callee && (await program.expression(callee))?.object;
  const isCompared =
    ["==", "!="].includes(withParentheses(use).parent?.operator ?? "") ||
    use.parent?.parent?.type === "expression_case" ||
    (asked?.name === "Is" && asked.package.endsWith("errors"));
  for (const { now } of isCompared ? examples : []) {
    const maker = asCall(now)?.callee;
    if (now && unaryOperand(now, "&")?.type === "composite_literal") return true;
    if (maker && (await libraryFunction(program, maker)).makesError) return true;
  }
  return false;
}

/** Whether an example rewrote an argument that is another here, so that following it would lose what this use passes. */
async function replacesHole({ program }: RuleContext, was: Shape, now: Node, use: Shape): Promise<boolean> {
  const typeOf = async (node: Node): Promise<GoType | undefined> => (await program.expression(node))?.type;
  const fresh = (asCall(now)?.args ?? []).filter(({ text }) => !was.holes.some((hole) => hole.text === text));
  const freshTypes = await Promise.all(fresh.map(typeOf));
  for (const [i, filling] of use.holes.entries()) {
    const { text = "" } = was.holes[i] ?? {};
    const type = filling.text !== text && !now.text.includes(text) ? await typeOf(filling) : undefined;
    if (freshTypes.some((other) => identical(other, type))) return true;
  }
  return false;
}

/** The calls of a function that the change wrote or altered. */
export async function updatedCalls(context: RuleContext, now: Declaration): Promise<Call[]> {
  const files =
    context.change?.setting.change.files.flatMap(({ path }) => (path ? (context.file(path) ?? []) : [])) ?? [];
  const calls: Call[] = [];
  for (const name of files.flatMap((file) => mentionsOf(now.name, file))) {
    const call = callOf(referenceAt(name));
    const declared =
      call && context.isChanged(call.node) && (await context.program.expression(name))?.object?.declaration;
    if (call && declared && sameSpan(declared, now.at)) calls.push(call);
  }
  return calls;
}

/** Code from an updated use, for the draft's place: its `holes` become `fillings`, and its variables their likes here. */
export async function adapted(
  draft: Draft,
  example: Node,
  holes: Node[],
  fillings: (Node | undefined)[],
): Promise<Code> {
  const { program } = draft;
  const pairs = holes.flatMap((hole, i) => counterparts(hole, fillings[i]));
  return respelled(example, async (part) => {
    const filling = pairs.find(({ hole }) => hole.text === part.text)?.filling;
    if (filling && part.type !== "field_identifier") return filling;
    const reference = referenceAt(part);
    if (reference.whole !== part || !NAMES.includes(reference.name.type)) return undefined;
    const object = (await program.expression(part))?.object;
    if (!object || object.package === "" || object.kind === "field" || object.kind === "method") return undefined;
    const isLocal = object.declaration && part.closest("function_declaration", "method_declaration");
    if (!isLocal || !object.declaration || !contains(isLocal, object.declaration) || object.kind === "func")
      return draft.member(object.package, object.name);
    const likes = (await localsAt(program, draft.at)).filter(({ type }) => identical(type, object.type));
    const isTelling = (object.type.elem ?? object.type).named !== undefined && likes.length === 1;
    const like = likes.find(({ name }) => name === object.name) ?? (isTelling ? likes[0] : undefined);
    return like?.name ?? withhold(`nothing here is like ${object.name}`);
  });
}

/** Where `a.b.log` stands for `c.log`, `a.b` stands for `c`. */
function counterparts(hole: Node, filling: Node | undefined): { hole: Node; filling: Node }[] {
  if (!filling) return [];
  const [theirs, ours] = [hole, filling].map((node) =>
    node.type === "selector_expression" ? referenceAt(node) : undefined,
  );
  const isSameField = theirs?.operand && theirs.name.text === ours?.name.text;
  return [{ hole, filling }, ...(isSameField && theirs.operand ? counterparts(theirs.operand, ours.operand) : [])];
}

/** Nothing in place of a withheld result. */
export async function unlessWithheld<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Withheld) return undefined;
    throw error;
  }
}

function shapeOf(reference: Reference, old: Declaration): Shape {
  const { name, whole, operand } = reference;
  const receiver = old.owner !== "" && operand ? [operand] : [];
  const [call, element] = [callOf(reference), keyedElementOf(name)];
  if (call && old.kind !== "type") return { kind: "call", node: call.node, holes: [...receiver, ...call.args] };
  if (element && old.kind === "field")
    return { kind: "key", node: element, holes: element.children[1]?.children ?? [] };
  const statement = whole.parent?.parent;
  if (statement?.operator === "=" && statement.field("left")?.text === whole.text)
    return { kind: "write", node: statement, holes: [...receiver, ...(statement.field("right")?.children ?? [])] };
  return { kind: "name", node: whole, holes: receiver };
}

function removable(node: Node): Node | undefined {
  if (node.type === "keyed_element" || node.parent?.type === "statement_list") return node;
  return ["expression_statement", "defer_statement"].includes(node.parent?.type ?? "") ? node.parent : undefined;
}

function mentionsOf(name: string, file: SourceFile): Node[] {
  const found: Node[] = [];
  if (!file.path.endsWith(".go") || /(^|\/)vendor\//.test(file.path)) return found;
  for (let start = file.bytes.indexOf(name); start >= 0; start = file.bytes.indexOf(name, start + 1)) {
    const node = file.nodeAt({ start, end: start + Buffer.byteLength(name) });
    if (NAMES.includes(node.type) && node.text === name) found.push(node);
  }
  return found;
}

const known = new WeakMap<ChangeModel, Map<Declaration, Promise<Example[]>>>();

function examplesOf(old: Declaration, model: ChangeModel): Promise<Example[]> {
  const ofModel = known.get(model) ?? new Map<Declaration, Promise<Example[]>>();
  const examples = ofModel.get(old) ?? findExamples(old, model);
  known.set(model, ofModel.set(old, examples));
  return examples;
}

async function findExamples(old: Declaration, model: ChangeModel): Promise<Example[]> {
  const { change, base, head } = model.setting;
  const examples: Example[] = [];
  for (const { path, basePath } of change.files) {
    const [before, after, diff] = path && basePath ? [base.file(basePath), head.file(path), change.diff(path)] : [];
    // The lines of a file that a fix has edited are no longer those of the diff.
    if (!before || !after || after !== diff?.head) continue;
    for (const name of mentionsOf(old.name, before)) {
      const was = shapeOf(referenceAt(name), old);
      const line = diff.firstRemoved(was.node.line, was.node.endLine);
      if (line === undefined || sameSpan(name, old.at)) continue;
      const declared = (await objectInBase(name, model))?.declaration;
      const example = declared && sameSpan(declared, old.at) ? exampleAt(was, line, after, diff) : undefined;
      if (example) examples.push(example);
    }
  }
  return examples;
}

/** The new code that has the same text before and after it as the old use had. */
function exampleAt(was: Shape, line: number, after: SourceFile, diff: LineDiff): Example | undefined {
  const compact = (text: string): string => text.replace(/\/\/.*|\s+/g, "");
  const around = ({ file, start, end, line: first, endLine }: Node): string =>
    `${compact(file.slice(file.lineStart(first), start))} ${compact(file.slice(end, file.lineEnd(endLine)))}`;
  const hunk = diff.hunkAt(line);
  const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);
  const old = new Set(range(hunk.baseStart, hunk.baseEnd).map((at) => compact(diff.base.line(at))));
  const added = range(hunk.start, hunk.end).filter((at) => !old.has(compact(after.line(at))));
  const innermost = (node: Node): Node[] => {
    if (!added.some((at) => node.line <= at && at <= node.endLine)) return [];
    const inside = node.children.flatMap(innermost);
    return inside.length === 0 && !node.type.endsWith("_list") && around(node) === around(was.node) ? [node] : inside;
  };
  const found = innermost(after.root);
  // Any other statement has as little around it, so only the parts that it shares show that it is the successor.
  const whole = removable(was.node);
  const related = found.filter((node) => !whole || was.holes.every(({ text }) => node.text.includes(text)));
  if (related.length === 1) return { was, now: related[0] };
  const opening = whole?.closest("block", "literal_value")?.line ?? 0;
  return whole && found.length === 0 && diff.firstRemoved(opening, opening) === undefined ? { was } : undefined;
}
