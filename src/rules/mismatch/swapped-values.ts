import type { Wanted } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { aType, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { needOf } from "../../repair/convert/mismatch.ts";
import { valueAt } from "../../repair/convert/step.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { isNumber } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const ORDER = "Go passes and returns values by position, and has no named arguments.";
const RULE = 'package example\n\nimport "strings"\n\nfunc Rule(width int, mark string) string {\n';

export const swappedValues: ErrorRule = {
  name: "swapped-values",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "Two arguments or results are in each other's place",
    problem: "Neither of two values suits its place, and each suits the other's, as in `return err, 0`.",
    reason: ORDER,
    wrong: `${RULE}\treturn strings.Repeat(width, mark)\n}\n`,
    right: `${RULE}\treturn strings.Repeat(mark, width)\n}\n`,
    silent:
      "Two numbers are converted and not swapped. There is no fix where a call among the values would run in another order.",
  },
  async diagnose(error, context) {
    const node = error.code.endsWith("Assign") ? context.file(error.at.path)?.nodeAt(error.at) : undefined;
    const list = node?.parent;
    if (!list || !["argument", "return"].includes(error.wanted?.place ?? "")) return undefined;
    const misfits = (await Promise.all(list.children.map((child) => misfitAt(context, child)))).flat();
    const [first, second, ...more] = misfits;
    if (!first || !second || more.length > 0 || misfits.every(({ type }) => isNumber(type))) return undefined;
    if (!(await fits(context, first.type, second.wanted)) || !(await fits(context, second.type, first.wanted)))
      return undefined;

    const [a, b] = [quote(first.node), quote(second.node)];
    const label = labelOf([`swap ${a} and ${b}`], ["Only their types show this order."]);
    return {
      at: { path: list.path, start: first.node.start, end: second.node.end },
      message: `${a} and ${b} are in each other's place: ${a} is ${aType(first.type)}, but ${needOf(first.wanted)}${first.wanted.place === "return" ? " there" : ""}`,
      explanation: ORDER,
      candidates: await propose(context, list, label, async (draft) => {
        const passed = list.children.filter(({ start }) => first.node.start <= start && start <= second.node.start);
        const facts = await Promise.all(passed.map((value) => context.program.expression(value)));
        const open = passed.filter((value, index) => value.type !== "nil" && facts[index]?.mode !== "constant");
        const arePure = await Promise.all(open.map((value) => isRepeatable(context.program, value)));
        if (open.length > 1 && arePure.includes(false)) withhold("the values would be evaluated in another order");
        draft.replace(first.node, second.node.text);
        draft.replace(second.node, first.node.text);
      }),
    };
  },
};

async function misfitAt(context: RuleContext, node: Node): Promise<{ node: Node; type: GoType; wanted: Wanted }[]> {
  const [value, wanted] = await Promise.all([valueAt(context, node), context.program.wanted(node)]);
  return value && wanted && !(await fits(context, value.type, wanted)) ? [{ node, type: value.type, wanted }] : [];
}

async function fits({ program }: RuleContext, type: GoType, wanted: Wanted): Promise<boolean> {
  return (await program.relation(type, wanted.type)).assignable;
}
