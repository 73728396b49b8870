import { uncopyablePart } from "../../checker/library.ts";
import type { Program } from "../../checker/program.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { dedented } from "../../syntax/statements.ts";
import { effectsIn, isRepeatable, onlyReads } from "../../semantic/effects.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { nameAfter } from "../../fix/names.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { copyOf, elementUnder, labelOfStore, rivalCalls, WHY, type Element } from "../../repair/maps/element.ts";
import type { ErrorRule } from "../rule.ts";

const WRITES = ["assignment_statement", "inc_statement", "dec_statement"];

export const mapElementField: ErrorRule = {
  name: "map-element-field",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A field of a struct in a map is assigned in place",
    problem: "`m[k].field = v` changes a part of a map's element, or `&m[k]` takes its address.",
    reason: WHY,
    wrong:
      "package example\n\ntype Room struct{ Guest string }\n\nfunc CheckIn(rooms map[int]Room, number int, guest string) {\n\trooms[number].Guest = guest\n}\n",
    right:
      "package example\n\ntype Room struct{ Guest string }\n\nfunc CheckIn(rooms map[int]Room, number int, guest string) {\n\troom := rooms[number]\n\troom.Guest = guest\n\trooms[number] = room\n}\n",
    silent:
      "There is no fix for an address, or for a struct that must not be copied, such as one with a mutex. Those need a map of pointers. Nor is there one for a map that visibly was never made, and the fix is marked `check` unless the code shows that it was.",
  },
  async diagnose(error, context) {
    if (!["UnaddressableFieldAssign", "UnassignableOperand", "UnaddressableOperand"].includes(error.code))
      return undefined;
    const { program } = context;
    const node = context.file(error.at.path)?.nodeAt(error.at);
    const element = await elementUnder(program, node);
    if (!node || !element || !["struct", "array"].includes(element.type.kind)) return undefined;
    const pointers = `store ${quote(`*${element.type.text}`)} in the map`;
    if (error.code === "UnaddressableOperand") {
      const explanation = `${WHY} To share the element, ${pointers}. A pointer to a copy compiles, but what is written through it never reaches the map.`;
      return {
        at: node,
        message: `${quote(node)} is in a map, so its address cannot be taken`,
        explanation,
        candidates: [],
      };
    }
    const message = `${quote(node)} cannot be assigned, because ${quote(element.node)} is a copy of the map's element`;
    const lock = await uncopyablePart(program, element.type);
    if (lock)
      return {
        at: node,
        message,
        explanation: `${WHY} Its ${quote(lock)} must not be copied, so ${pointers}.`,
        candidates: [],
      };
    const head = await headOfRun(program, element);
    const title = "Change a copy and store it back";
    const label = await labelOfStore(context, head, title);
    if ("unmade" in label) {
      context.withheld?.(node, title, label.unmade);
      const explanation = `${WHY} ${label.unmade}. Make it first, then change a copy and store that.`;
      return { at: node, message, explanation, candidates: [] };
    }
    return {
      at: node,
      message,
      explanation: `${WHY} Change a copy and store it back, which adds the key if it was missing, or ${pointers}.`,
      candidates: await propose(context, head.node, label, (draft) => changeCopy(draft, head)),
    };
  },
};

async function changeCopy(draft: Draft, element: Element): Promise<void> {
  const { program } = draft;
  const first = element.node.closest(...WRITES);
  if (first?.parent?.type !== "statement_list" || !(await writesOnly(program, first, element)))
    withhold("it is not a plain statement");
  const run = await runFrom(program, first, element);
  const [rival, ...moreRivals] = await rivalCalls(program, element, first.fields("right"));
  const isOnce = !(await isRepeatable(program, element.node));
  if (rival && (isOnce || moreRivals.length > 0 || first.field("right")?.children[0] !== rival))
    withhold("a call may change the map");

  const copy = await copyOf(draft, element);
  const value =
    rival && (await draft.name(nameAfter(first.field("left")?.children[0] ?? first), nameAfter(rival), "value"));
  if (rival && value) draft.replace(rival, value);
  draft.before(first, [...(rival ? [`${value} := ${dedented(rival)}`] : []), ...copy.load]);
  const mentions = isOnce ? [element.node] : run.flatMap((statement) => statement.descendants("index_expression"));
  for (const mention of mentions) {
    const isElsewhere =
      mention.closest("func_literal") !== first.closest("func_literal") ||
      (rival && mention.start >= rival.start && mention.end <= rival.end);
    if (mention.text === element.node.text && !isElsewhere) draft.replace(mention, copy.name);
  }
  draft.after(run.at(-1) ?? first, [copy.store]);
}

/** Whether a statement assigns nothing but parts of this element, so that the map and the key stay the same. */
async function writesOnly(program: Program, statement: Node, { node }: Element): Promise<boolean> {
  if (!WRITES.includes(statement.type)) return false;
  const targets = statement.field("left")?.children ?? statement.children;
  const elements = await Promise.all(targets.map((target) => elementUnder(program, target)));
  return elements.every((other, index) => other?.node.text === node.text && other.node !== targets[index]);
}

/** The same element in the first of the statements that share a copy with this one, so that all get the same fix. */
async function headOfRun(program: Program, element: Element): Promise<Element> {
  const statement = element.node.closest(...WRITES);
  const previous = statement?.parent?.children.findLast(({ end }) => end <= statement.start);
  if (!statement || !previous || !(await writesOnly(program, previous, element))) return element;
  const earlier = await elementUnder(program, (previous.field("left") ?? previous).children[0]);
  return earlier && (await runFrom(program, previous, earlier)).includes(statement)
    ? headOfRun(program, earlier)
    : element;
}

/** The statements from this one on that can share one copy. */
async function runFrom(program: Program, first: Node, element: Element): Promise<Node[]> {
  const run = [first];
  if (!(await isRepeatable(program, element.node))) return run;
  const map = element.node.field("operand")?.text;
  for (const next of first.parent?.children.filter(({ start }) => start > first.start) ?? []) {
    if (!(await writesOnly(program, next, element))) break;
    // Another key may be the same one, whose changes are not stored yet.
    const readsMap = next
      .descendants("identifier", "selector_expression")
      .some((part) => part.text === map && part.parent?.text !== element.node.text);
    if (readsMap || (await mayRunOtherCode(program, next))) break;
    run.push(next);
  }
  return run;
}

/** Other code would find the element without the changes so far. */
async function mayRunOtherCode(program: Program, node: Node): Promise<boolean> {
  const effects = (await effectsIn(program, node)).map(async (effect) => {
    const call = asCall(effect);
    if (!call || (await program.expression(call.callee))?.mode !== "builtin")
      return !(await onlyReads(program, effect));
    return (await Promise.all(call.args.map((argument) => mayRunOtherCode(program, argument)))).some(Boolean);
  });
  return (await Promise.all(effects)).some(Boolean);
}
