import { textOf } from "../../../syntax/code.ts";
import { unaryOperand, unparenthesized } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { contains, sameSpan } from "../../../syntax/span.ts";
import type { Draft } from "../../fixing/draft.ts";
import { isRepeatable } from "../../fixing/effects.ts";
import { hoist, movedText } from "../../fixing/hoist.ts";
import { withhold } from "../../fixing/withheld.ts";
import type { CommaOk } from "../held/site.ts";
import { cross, type Bridge } from "./bridge.ts";
import { copyLoop } from "./copy-loop.ts";
import { adapt, changesEither, isWritten, usesOf } from "./uses.ts";

/** Changes the type of `value, ok := x.(T)`. When `ok` is false, the value is still the wanted type's zero. */
export async function retypeCommaOk(draft: Draft, site: CommaOk, bridge: Bridge): Promise<void> {
  const { statement, value } = site;
  const isHeader = statement.parent?.type === "if_statement";
  const declaration = (await draft.program.expression(value))?.object?.declaration;
  const declares =
    statement.type === "short_var_declaration" && declaration !== undefined && sameSpan(declaration, value);
  if (isHeader && declares && bridge.kind === "copy") return copyBeforeHeader(draft, site, bridge);

  draft.replace(site.type, await draft.type(bridge.held));
  if (value.text === "_") return;
  const uses = declares ? await usesOf(draft.program, value) : [];
  const success = successPart(site);
  const isGuarded = declares && success !== undefined && uses.every((use) => success.covers(use));
  const changes = (await Promise.all(uses.map((use) => changesEither(draft.program, use)))).includes(true);
  if (bridge.kind === "address" && changes) withhold("a copy would be changed");

  const isOtherForm = bridge.kind === "address" || bridge.kind === "dereference";
  const opensBody = isHeader && isGuarded && uses.every((use) => use.start > (success.first?.start ?? Infinity) - 1);
  const adaptsUses = isOtherForm
    ? isGuarded && !uses.some(isWritten)
    : isHeader && declares && (uses.length === 1 || !opensBody);
  if (adaptsUses) {
    for (const use of uses) await adapt(draft, bridge, use);
  } else if (opensBody && success.first) {
    draft.before(success.first, [`${value.text} := ${textOf(await cross(draft, bridge, await renamed(draft, site)))}`]);
  } else if (statement.parent?.type === "statement_list") {
    await assignAfter(draft, site, bridge, declares);
  } else {
    withhold("there is no room for a statement");
  }
}

/** The code that runs only if `ok` is true, and its first statement. */
function successPart({ statement, ok }: CommaOk): { covers(node: Node): boolean; first?: Node } | undefined {
  const siblings = statement.parent?.children ?? [];
  const test = statement.parent?.type === "if_statement" ? statement.parent : siblings[siblings.indexOf(statement) + 1];
  const [condition, body] = [test?.field("condition"), test?.field("consequence")];
  if (!test || !condition || !body) return undefined;
  const statements = body.children[0]?.children ?? [];
  if (leftmost(condition, "&&").text === ok.text) {
    return { covers: (node) => contains(condition, node) || contains(body, node), first: statements[0] };
  }
  const leaves = /^(return|continue|break|goto|panic|\w+\.(Fatal|Exit))/.test(statements.at(-1)?.text ?? "");
  if (!leaves || unaryOperand(leftmost(condition, "||"), "!")?.text !== ok.text) return undefined;
  return { covers: (node) => !contains(body, node) };
}

function leftmost(condition: Node, operator: string): Node {
  const node = unparenthesized(condition);
  const left = node.operator === operator ? node.field("left") : undefined;
  return left ? leftmost(left, operator) : node;
}

async function renamed(draft: Draft, { value }: CommaOk): Promise<string> {
  const name = await draft.name("raw", `raw${capitalized(value.field("field")?.text ?? value.text)}`, "held");
  draft.replace(value, name);
  return name;
}

function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** Receives the held value in a new variable, and makes the wanted one from it in the next lines. */
async function assignAfter(draft: Draft, site: CommaOk, bridge: Bridge, declares: boolean): Promise<void> {
  const { statement, value, ok } = site;
  if (!(await isRepeatable(draft.program, value))) withhold("its place would be evaluated later");
  const raw = await renamed(draft, site);
  if (statement.type === "assignment_statement" && ok.text === "_") {
    const operator = statement.file.bytes.indexOf("=", ok.end);
    draft.insert(statement.path, operator, ":");
  } else if (statement.type === "assignment_statement") {
    draft.before(statement, [`var ${raw} ${await draft.type(bridge.held)}`]);
  }
  if (bridge.kind === "copy") {
    return draft.after(
      statement,
      await copyLoop(draft, bridge, { from: raw, into: value.text, declares, ok: ok.text }),
    );
  }
  const crossed = textOf(await cross(draft, bridge, raw));
  if (bridge.kind === "convert") return draft.after(statement, [`${value.text} ${declares ? ":=" : "="} ${crossed}`]);

  if (!declares) withhold("a failure would no longer clear the variable");
  const holds = ok.text === "_" ? await draft.companion("ok", "found") : ok.text;
  if (holds !== ok.text) draft.replace(ok, holds);
  const declaration = `var ${value.text} ${await draft.type(bridge.wanted)}`;
  draft.after(statement, [declaration, `if ${holds} {`, `\t${value.text} = ${crossed}`, "}"]);
}

/** A loop has no room in the header of an `if`, so the assertion moves out with it, under names that hide nothing. */
async function copyBeforeHeader(draft: Draft, site: CommaOk, bridge: Bridge): Promise<void> {
  const { node, type, statement, value, ok } = site;
  const condition = statement.parent?.field("condition") ?? withhold("there is no condition");
  const from = await draft.name(bridge.held.kind === "map" ? "entries" : "items", "raw");
  const into = await movedName(draft, value, `${value.text}Copy`);
  const holds = await movedName(draft, ok, `has${capitalized(value.text)}`);
  const assertion =
    node.file.slice(node.start, type.start) + (await draft.type(bridge.held)) + node.file.slice(type.end, node.end);
  const loop = await copyLoop(draft, bridge, { from, into, declares: true, ok: holds });
  await hoist(draft, node, [`${from}, ${holds} := ${movedText(node, assertion)}`, ...loop]);
  draft.replace({ path: node.path, start: statement.start, end: condition.start }, "");
}

async function movedName(draft: Draft, variable: Node, fallback: string): Promise<string> {
  const header = variable.closest("if_statement");
  const namesakes = header?.parent?.descendants("identifier").filter(({ text }) => text === variable.text) ?? [];
  const isFree =
    namesakes.every((other) => header && contains(header, other)) &&
    !(await draft.program.lookup(variable.text, variable));
  if (isFree || variable.text === "_") return variable.text;
  const name = await draft.name(fallback);
  for (const use of await usesOf(draft.program, variable)) draft.replace(use, name);
  return name;
}
