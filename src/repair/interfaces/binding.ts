import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { nameAfter } from "../../fix/names.ts";
import { quote } from "../../fix/quote.ts";
import { namesFor } from "../../fix/type-names.ts";
import { withhold } from "../../fix/withheld.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { mayChange, needsInterface } from "../../semantic/declared-variable.ts";
import { memberOf } from "../../semantic/holders.ts";
import { isWrittenBetween, typeTestOf, type TypeTest } from "../../semantic/local-flow.ts";
import { takerOf, targetsOf } from "../../semantic/sole-value.ts";
import { isAddressed, isWritten, pathFrom, sameCode } from "../../semantic/variables.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { testedType } from "./evidence.ts";
import { misuseOf, suits } from "./misuse.ts";

/** Where a test of a value's type declares, or could declare, a variable of the tested type. */
export interface Binder {
  /** The type switch, or the statement that takes the assertion. */
  statement: Node;
  /** The variable, which may be `_`. A type switch may have none. */
  alias?: Node;
  /** What the variable is visible in. */
  scope: Node;
}

/** Nothing if the test can give no variable that is visible at the use. */
export function binderOf({ test }: TypeTest, use: Node): Binder | undefined {
  const header = test.parent?.type === "type_switch_statement" ? test.parent : undefined;
  const statement = header ?? takerOf(test);
  const alias = header ? header.field("alias")?.children[0] : targetsOf(statement)[0];
  const scope = header ?? statement?.parent;
  if (!statement || !scope || !contains(scope, use)) return undefined;
  if (header) return { statement, alias, scope };
  // Outside a header, a new name would be seen by all that follows.
  const canDeclare = statement.type === "short_var_declaration" && scope.field("initializer") === statement;
  return alias?.type === "identifier" && (alias.text !== "_" || canDeclare) ? { statement, alias, scope } : undefined;
}

/** Whether a use changes the value itself, which in a variable of the tested type is only a copy. */
export async function changesCopy(program: Program, use: Node, type: GoType): Promise<boolean> {
  if (mayChange(use)) return true;
  if (type.kind !== "struct" && type.kind !== "array") return false;
  const name = use.parent?.field("operand") === use ? use.parent.field("field") : undefined;
  const member = name && (await memberOf(program, await program.pointerTo(type), name.text, name));
  return isWritten(use) || isAddressed(pathFrom(use)) || member?.receiver?.kind === "pointer";
}

/** Has the uses that need the tested type use the test's variable. */
export async function bind(context: RuleContext, value: Node, binder: Binder, type: GoType): Promise<Candidate[]> {
  const { program } = context;
  const { statement, alias, scope } = binder;
  const tested = statement.field("value");
  const mentions = scope.children
    .filter((child) => (tested ? child.type.endsWith("_case") : child.start >= statement.end))
    .flatMap((child) => child.descendants(value.type))
    .filter((mention) => sameCode(mention, value));
  const uses = await concreteUses(program, mentions, statement);
  const replaceUses = async (draft: Draft, name: string): Promise<void> => {
    for (const use of uses) {
      const declaration = (await program.lookup(name, use))?.declaration;
      if (
        declaration &&
        declaration.start !== alias?.start &&
        declaration.start > statement.start &&
        contains(scope, declaration)
      )
        withhold(`${name} is shadowed`);
      draft.replace(use, name);
    }
  };

  if (alias && alias.text !== "_") {
    const label = { title: `Use ${quote(alias)}, which has that type` };
    return propose(context, value, label, async (draft) => {
      for (const use of uses) if (await hasChanged(program, binder, use)) withhold(`${alias.text} may have changed`);
      await replaceUses(draft, alias.text);
    });
  }
  return propose(context, value, { title: "Bind the tested value" }, async (draft) => {
    // Under its own name, a copy of it would silently get the new type too.
    const isCopied = (use: Node): boolean =>
      ["short_var_declaration", "var_spec"].includes(use.parent?.parent?.type ?? "") &&
      use.parent?.type === "expression_list";
    // Where an assertion has failed, its variable is the zero value.
    const areTested = await Promise.all(mentions.map(async (use) => tested ?? isTestedBy(program, use, statement)));
    const changes = await Promise.all(mentions.map((use) => changesCopy(program, use, type)));
    const keepsName =
      value.type === "identifier" &&
      areTested.every(Boolean) &&
      !changes.some(Boolean) &&
      !mentions.some((use) => needsInterface(use) || isCopied(use));
    const name = keepsName
      ? value.text
      : await freshIn(draft, scope, tested ? ["v", nameAfter(value)] : namesFor(type));
    if (alias) draft.replace(alias, name);
    else if (tested) draft.insert(tested.path, tested.start, `${name} := `);
    if (name !== value.text) await replaceUses(draft, name);
  });
}

/** Whether the test's variable may no longer hold the tested value at a use. */
async function hasChanged(program: Program, { statement, alias }: Binder, use: Node): Promise<boolean> {
  // Each `case` has a variable of its own.
  const clause = statement.children.find((child) => child.type === "type_case" && contains(child, use));
  const name = clause ? clause.descendants("identifier").find(({ text }) => text === alias?.text) : alias;
  const from = clause?.field("type") ?? statement;
  return name !== undefined && (await isWrittenBetween(program, name, from, use)) !== "no";
}

/** The new name is seen in the whole statement, so nothing in there may have it already. */
function freshIn(draft: Draft, scope: Node, wishes: string[]): Promise<string> {
  const taken = new Set(scope.descendants("identifier").map(({ text }) => text));
  return draft.name(...[...wishes, "value", "typed"].filter((wish) => !taken.has(wish)));
}

async function isTestedBy(program: Program, use: Node, statement: Node): Promise<boolean> {
  const test = await typeTestOf(program, use);
  return test !== undefined && binderOf(test, use)?.statement === statement;
}

async function concreteUses(program: Program, mentions: Node[], statement: Node): Promise<Node[]> {
  const areConcrete = await Promise.all(
    mentions.map(async (mention) => {
      const misuse = await misuseOf(program, mention);
      const type = misuse && (await isTestedBy(program, mention, statement)) && (await testedType(program, mention));
      return type && (await suits(program, type, misuse)) && !(await changesCopy(program, mention, type));
    }),
  );
  return mentions.filter((_, index) => areConcrete[index]);
}
