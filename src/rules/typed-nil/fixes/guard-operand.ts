import { isError } from "../../../checker/go-type.ts";
import { callAround, withParentheses } from "../../../syntax/expressions.ts";
import { propose } from "../../fixing/draft.ts";
import { hoist } from "../../fixing/hoist.ts";
import { nameAfter, unexported } from "../../fixing/names.ts";
import type { Candidate, RuleContext } from "../../rule.ts";
import type { TypedNil } from "../facts.ts";
import { guardLabel, ifSet, nameOfType } from "./nil-test.ts";

/** Puts the value in a variable of the interface type, if it is there, and uses that variable. It fits any place. */
export async function guardOperand(context: RuleContext, found: TypedNil): Promise<Candidate[]> {
  if (found.result !== undefined) return [];
  const operand = withParentheses(found.node);
  const wanted = await context.program.wanted(found.node);
  const replaced = (wanted?.place === "conversion" ? callAround(operand)?.node : undefined) ?? operand;
  return propose(context, found.node, guardLabel(found), async (draft) => {
    const own = isError(found.wanted) ? ["err", `${nameAfter(operand)}Err`] : [nameOfType(found.wanted)];
    const role = wanted?.variadic ? "" : unexported(wanted?.name ?? "");
    const name = await draft.name(role, ...own, `${nameAfter(operand)}OrNil`);
    const { opening, value } = await ifSet(draft, found);
    await hoist(draft, replaced, [
      `var ${name} ${await draft.type(found.wanted)}`,
      opening,
      `\t${name} = ${value}`,
      "}",
    ]);
    draft.replace(replaced, name);
  });
}
