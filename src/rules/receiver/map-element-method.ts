import type { GoObject } from "../../checker/facts.ts";
import { isError } from "../../checker/go-type.ts";
import { uncopyablePart } from "../../checker/library.ts";
import { asCall, type Call } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { dedented } from "../../syntax/statements.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { memberOf } from "../../semantic/holders.ts";
import { escapesOf, usageOfArgument } from "../../semantic/local-flow.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { hoist, temporary } from "../../fix/hoist.ts";
import { labelOf } from "../../fix/label.ts";
import { nameAfter } from "../../fix/names.ts";
import { quote } from "../../fix/quote.ts";
import { namesFor } from "../../fix/type-names.ts";
import { withhold } from "../../fix/withheld.ts";
import { dropInitializer, namesFreeOfHeader } from "../../repair/counts/header.ts";
import { copyOf, elementUnder, labelOfStore, rivalCalls, WHY, type Element } from "../../repair/maps/element.ts";
import type { ErrorRule } from "../rule.ts";

export const mapElementMethod: ErrorRule = {
  name: "map-element-method",
  family: "receiver",
  severity: "error",
  doc: {
    summary: "A method with a pointer receiver is called on a map's element",
    problem: "`m[k].Add(1)` needs the address of `m[k]`, because `Add` has a pointer receiver.",
    reason: WHY,
    wrong:
      "package example\n\ntype Votes struct{ Count int }\n\nfunc (v *Votes) Add(n int) { v.Count += n }\n\nfunc Cast(poll map[string]Votes, choice string) {\n\tpoll[choice].Add(1)\n}\n",
    right:
      "package example\n\ntype Votes struct{ Count int }\n\nfunc (v *Votes) Add(n int) { v.Count += n }\n\nfunc Cast(poll map[string]Votes, choice string) {\n\tvotes := poll[choice]\n\tvotes.Add(1)\n\tpoll[choice] = votes\n}\n",
    silent:
      "The copy is stored back only if the method may change it. There is no fix if the method runs later or keeps its receiver, or if the element must not be copied, as with a mutex.",
  },
  async diagnose(error, context) {
    const name = error.code === "InvalidMethodExpr" ? context.file(error.at.path)?.nodeAt(error.at) : undefined;
    const operand = name?.parent?.field("operand");
    const element = await elementUnder(context.program, operand);
    const type = operand && (await context.program.expression(operand))?.type;
    if (!name?.parent || !element || !type) return undefined;
    const method = await memberOf(context.program, await context.program.pointerTo(type), name.text, name);
    const lock = await uncopyablePart(context.program, element.type);
    const pointers = `store ${quote(`*${element.type.text}`)} in the map`;
    return {
      at: name.parent,
      message: `${quote(name)} has a pointer receiver, but ${quote(element.node)} is a map's element and has no address`,
      explanation: lock
        ? `${WHY} ${lock === element.type ? "A" : "Its"} ${quote(lock)} must not be copied, so ${pointers}.`
        : `${WHY} Call the method on a copy, and store that back if it changed, or ${pointers}.`,
      related: method?.declaration ? [{ at: method.declaration, message: `${quote(name)} is declared here` }] : [],
      candidates: method && !lock ? await onCopy(context, element, name.parent, method) : [],
    };
  },
};

async function onCopy(context: RuleContext, element: Element, selector: Node, method: GoObject): Promise<Candidate[]> {
  const call = asCall(selector.parent);
  if (call?.callee !== selector || ["go_statement", "defer_statement"].includes(call.node.parent?.type ?? ""))
    return [];
  const usage = await usageOfArgument(context.program, selector.field("operand") ?? element.node);
  const title = "Call the method on a copy";
  if (usage.keeps.length > 0) {
    context.withheld?.(selector, title, "the method keeps its receiver, which would be the copy");
    return [];
  }
  const isUnknown = escapesOf(usage).length > 0 && call.node.parent?.type !== "expression_statement";
  const writes = usage.writes.length > 0 || (escapesOf(usage).length > 0 && !isUnknown);
  const unseen =
    usage.unknown.length > 0 || isUnknown ? "The method is given a copy, and may keep a pointer to it." : undefined;
  const label = await labelOfStore(context, element, `${title} and store it back`, unseen);
  if ("unmade" in label && writes) context.withheld?.(selector, title, label.unmade);
  const stored =
    (writes || isUnknown) && !("unmade" in label)
      ? await propose(context, selector, label, (draft) => storeBack(draft, element, call, method))
      : [];
  if (writes) return stored;
  const lost = isUnknown ? "A change that is made through the copy is lost." : undefined;
  const read = await propose(context, selector, labelOf([title], [lost]), async (draft) =>
    draft.replace(element.node, await temporary(draft, element.node, element.node, ...namesFor(element.type))),
  );
  return [...read, ...stored];
}

async function storeBack(draft: Draft, element: Element, { node: call, args }: Call, method: GoObject): Promise<void> {
  if ((await rivalCalls(draft.program, element, args)).length > 0) withhold("a call may change the map");
  const copy = await copyOf(draft, element);
  const statement = call.parent?.type === "expression_list" ? call.parent.parent : call.parent;
  const targets = statement?.field("left")?.descendants("identifier") ?? [];
  const keepsKey = !element.node
    .descendants("identifier")
    .some(({ text }) => targets.some((target) => target.text === text));
  const isSimple = ["expression_statement", "short_var_declaration", "assignment_statement"].includes(
    statement?.type ?? "",
  );
  if (isSimple && keepsKey && statement?.parent?.type === "statement_list" && call.parent?.children.length === 1) {
    draft.before(statement, copy.load);
    draft.replace(element.node, copy.name);
    draft.after(statement, [copy.store]);
    return;
  }
  const declared = await namesFreeOfHeader(draft.program, call);
  const names = [...(declared ?? [])];
  for (const result of declared ? [] : (method.type.results ?? [])) {
    names.push(
      await draft.name(
        result.name,
        ...(isError(result.type) ? ["err", `${nameAfter(call)}Err`] : [nameAfter(call), "result"]),
      ),
    );
  }
  if (names.length === 0) withhold("only one simple statement fits here");
  const text =
    call.file.slice(call.start, element.node.start) + copy.name + call.file.slice(element.node.end, call.end);
  await hoist(draft, call, [...copy.load, `${names.join(", ")} := ${dedented(call, text)}`, copy.store]);
  if (declared) dropInitializer(draft, call);
  else draft.replace(call, names.join(", "));
}
