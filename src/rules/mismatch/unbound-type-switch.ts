import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { nameAfter } from "../../fix/names.ts";
import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { misuseBehind, misuseOf, suits } from "../../repair/interfaces/misuse.ts";
import { testedType, typeTestAround, type TypeTest } from "../../repair/interfaces/type-test.ts";
import { mayChange, needsInterface } from "../../semantic/declared-variable.ts";
import { namesFor } from "../../fix/type-names.ts";
import { sameCode } from "../../semantic/variables.ts";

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
      "There is no fix in a `case` that lists several types, or in `default`, where even the bound variable is an interface.",
  },
  async diagnose(error, context) {
    const { program } = context;
    const node = context.file(error.at.path)?.nodeAt(error.at);
    const misuse = node && (await misuseBehind(program, error, node));
    const test = misuse && (await typeTestAround(program, misuse.node));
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
    const type = await testedType(program, test);
    if (!type || !canBind(test) || !(await suits(program, type, misuse))) return undefined;
    return {
      at: misuse.node,
      message: `${subject} after the test for ${quote(type)}`,
      explanation:
        "A test does not change a variable's type. It can declare a new variable of the tested type, and that is the one to use.",
      related: test.types.map((at) => ({ at, message: "The type is tested here" })),
      candidates: await bindings(context, misuse.node, test, type),
    };
  },
};

/** A name that is declared before the `if`, or whose `if` has ended, cannot be given one for just the guarded code. */
function canBind({ statement, alias }: TypeTest): boolean {
  if (statement.type === "type_switch_statement") return true;
  return alias !== undefined && (alias.text !== "_" || contains(statement, alias));
}

async function bindings(
  context: RuleContext,
  value: Node,
  { statement: header, guarded, alias }: TypeTest,
  type: GoType,
): Promise<Candidate[]> {
  const tested = header.field("value");
  const mentions = (tested ? header.children.filter((child) => child.type.endsWith("_case")) : guarded)
    .flatMap((child) => child.descendants(value.type))
    .filter((mention) => sameCode(mention, value));
  const replaceUses = async (draft: Draft, name: string): Promise<void> => {
    for (const use of await concreteUses(context.program, mentions, header)) {
      const declaration = (await context.program.lookup(name, use))?.declaration;
      if (
        declaration &&
        declaration.start !== alias?.start &&
        guarded.concat(header).some((code) => contains(code, declaration))
      )
        withhold(`${name} is shadowed`);
      draft.replace(use, name);
    }
  };
  if (alias && alias.text !== "_") {
    const isChanged = guarded
      .flatMap((code) => code.descendants("identifier"))
      .some((use) => use.text === alias.text && mayChange(use));
    const label = { title: `Use ${quote(alias)}, which has that type`, safety: "safe" } as const;
    return isChanged ? [] : propose(context, value, label, (draft) => replaceUses(draft, alias.text));
  }
  return propose(context, value, { title: "Bind the tested value", safety: "safe" }, async (draft) => {
    // Under its own name, a copy of it would silently get the new type too.
    const isCopied = (use: Node): boolean =>
      ["short_var_declaration", "var_spec"].includes(use.parent?.parent?.type ?? "") &&
      use.parent?.type === "expression_list";
    const keepsName =
      value.type === "identifier" && !mentions.some((use) => mayChange(use) || needsInterface(use) || isCopied(use));
    const hasElse = header.field("alternative") !== undefined;
    const name =
      keepsName && !hasElse
        ? value.text
        : await freshIn(draft, header, tested ? ["v", nameAfter(value)] : namesFor(type));
    if (alias) draft.replace(alias, name);
    else if (tested) draft.insert(tested.path, tested.start, `${name} := `);
    if (name !== value.text) await replaceUses(draft, name);
  });
}

/** The new name is seen in the whole statement, so nothing in there may have it already. */
function freshIn(draft: Draft, header: Node, wishes: string[]): Promise<string> {
  const taken = new Set(header.descendants("identifier").map(({ text }) => text));
  return draft.name(...[...wishes, "value", "typed"].filter((wish) => !taken.has(wish)));
}

async function concreteUses(program: Program, mentions: Node[], header: Node): Promise<Node[]> {
  const areConcrete = await Promise.all(
    mentions.map(async (mention) => {
      const [misuse, test] = await Promise.all([misuseOf(program, mention), typeTestAround(program, mention)]);
      const type = test?.statement === header ? await testedType(program, test) : undefined;
      return misuse && type && suits(program, type, misuse);
    }),
  );
  return mentions.filter((_, index) => areConcrete[index]);
}
