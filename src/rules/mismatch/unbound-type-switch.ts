import { aType, listed, quote } from "../../fix/quote.ts";
import { bind, binderOf, changesCopy } from "../../repair/interfaces/binding.ts";
import { testedType } from "../../repair/interfaces/evidence.ts";
import { misuseBehind, suits } from "../../repair/interfaces/misuse.ts";
import { typeTestOf } from "../../semantic/local-flow.ts";
import { writerOf } from "../../semantic/variables.ts";
import type { ErrorRule } from "../rule.ts";

export const unboundTypeSwitch: ErrorRule = {
  name: "unbound-type-switch",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A value's type is tested, but the interface is used in place of the tested value",
    problem: "Inside `case T:` or `if _, ok := x.(T); ok`, `x` is used as if it had become a `T`.",
    reason:
      "A variable never changes its type. `switch v := x.(type)` declares a new one, which has the type of each `case` that lists only one.",
    wrong:
      "package example\n\ntype Click struct{ Button int }\n\nfunc Button(event any) int {\n\tswitch event.(type) {\n\tcase Click:\n\t\treturn event.Button\n\t}\n\treturn -1\n}\n",
    right:
      "package example\n\ntype Click struct{ Button int }\n\nfunc Button(event any) int {\n\tswitch event := event.(type) {\n\tcase Click:\n\t\treturn event.Button\n\t}\n\treturn -1\n}\n",
    silent:
      "There is no fix in a `case` that lists several types, or in `default`, where even the bound variable is an interface, nor where the use would change only that variable's copy.",
  },
  async diagnose(error, context) {
    const { program } = context;
    const node = context.file(error.at.path)?.nodeAt(error.at);
    const misuse = node && (await misuseBehind(program, error, node));
    const test = misuse && (await typeTestOf(program, misuse.node));
    if (!misuse || !test || test.types.length === 0) return undefined;
    const subject = `${quote(misuse.node)} still has the interface type ${quote(misuse.given)}`;
    if (test.types.length > 1) {
      return {
        at: misuse.node,
        message: `${subject} in a \`case\` that lists several types`,
        explanation: `The body is compiled once, and cannot be for ${listed(test.types.slice(0, 3).map(quote))} at the same time. Give each type a \`case\` of its own, or give them a method and list an interface that has it.`,
        candidates: [],
      };
    }
    const [type, binder] = [await testedType(program, misuse.node), binderOf(test, misuse.node)];
    // `x += 1` has to assign to `x` itself, so it takes an assertion.
    if (!type || !binder || writerOf(misuse.node) || !(await suits(program, type, misuse))) return undefined;
    const isLost = await changesCopy(program, misuse.node, type);
    const candidates = isLost ? [] : await bind(context, misuse.node, binder, type);
    if (!isLost && candidates.length === 0) return undefined;
    return {
      at: misuse.node,
      message: `${subject} after the test for ${quote(type)}`,
      explanation: isLost
        ? `A test does not change a variable's type. It can declare a new variable, but ${aType(type)} in there is a copy, and this would change only that. Assign the copy back to ${quote(misuse.node)}, or store a pointer.`
        : "A test does not change a variable's type. It can declare a new variable of the tested type, and that is the one to use.",
      related: test.types.map((at) => ({ at, message: "The type is tested here" })),
      candidates,
    };
  },
};
