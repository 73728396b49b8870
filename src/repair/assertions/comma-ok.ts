import { quote } from "../../fix/quote.ts";
import { textOf } from "../../syntax/code.ts";
import type { Node } from "../../syntax/node.ts";
import { contains, sameSpan } from "../../syntax/span.ts";
import type { Draft } from "../../fix/draft.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { hoist, movedText } from "../../fix/hoist.ts";
import { withhold } from "../../fix/withheld.ts";
import type { CommaOk } from "../../semantic/assertions/site.ts";
import { cross, type Bridge } from "./bridge.ts";
import { copyLoop } from "./copy-loop.ts";
import { hasSucceeded } from "../../semantic/local-flow.ts";
import { capitalized, respelled } from "./naming.ts";
import { isChangedAt, usesOf } from "../../semantic/receivers/variable.ts";
import { adapt } from "./uses.ts";

/** Changes the type of `value, ok := x.(T)`. When `ok` is false, the value is still the wanted type's zero. */
export async function retypeCommaOk(draft: Draft, site: CommaOk, bridge: Bridge): Promise<void> {
  const { statement, value } = site;
  const isHeader = statement.parent?.type === "if_statement";
  const declaration = (await draft.program.expression(value))?.object?.declaration;
  const declares =
    statement.type !== "assignment_statement" && declaration !== undefined && sameSpan(declaration, value);
  if (isHeader && declares && bridge.kind === "copy") return copyBeforeHeader(draft, site, bridge);

  draft.replace(site.type, await draft.type(bridge.held));
  if (value.text === "_") return;
  const uses = declares ? await usesOf(draft.program, value) : [];
  const succeeded = await Promise.all(uses.map((use) => hasSucceeded(draft.program, site.node, use)));
  const isSafe = declares && !succeeded.includes(false);
  const changes = (await Promise.all(uses.map((use) => isChangedAt(draft.program, use)))).includes(true);
  if (bridge.kind === "address" && changes) withhold("a copy would be changed");

  const body = isHeader ? statement.parent.field("consequence") : undefined;
  const first = body && isSafe && uses.every((use) => contains(body, use)) ? body.children[0]?.children[0] : undefined;
  const isOtherForm = bridge.kind === "address" || bridge.kind === "dereference";
  const adaptsUses = !changes && (isOtherForm ? isSafe : isHeader && declares && (uses.length === 1 || !first));
  if (!adaptsUses && bridge.kind === "address")
    bridge.cautions.push(`${quote(value)} points to a copy, so a write through it does not reach the original.`);
  if (adaptsUses) {
    for (const use of uses) await adapt(draft, bridge, use);
  } else if (first) {
    draft.before(first, [`${value.text} := ${textOf(await cross(draft, bridge, await renamed(draft, site)))}`]);
  } else if (statement.parent?.type === "statement_list") {
    await assignAfter(draft, site, bridge, declares);
  } else {
    withhold("there is no room for a statement");
  }
}

async function renamed(draft: Draft, { value }: CommaOk): Promise<string> {
  const name = await draft.name("raw", `raw${capitalized(value.field("field")?.text ?? value.text)}`, "held");
  draft.replace(value, name);
  return name;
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
  draft.after(statement, await linesFrom(draft, raw, site, bridge, declares));
}

async function linesFrom(
  draft: Draft,
  raw: string,
  site: CommaOk,
  bridge: Bridge,
  declares: boolean,
): Promise<string[]> {
  const { value, ok } = site;
  if (bridge.kind === "copy") return copyLoop(draft, bridge, { from: raw, into: value.text, declares, ok: ok.text });
  const crossed = textOf(await cross(draft, bridge, raw));
  if (bridge.kind === "convert") return [`${value.text} ${declares ? ":=" : "="} ${crossed}`];

  if (!declares) withhold("a failure would no longer clear the variable");
  const holds = ok.text === "_" ? await draft.companion("ok", "found") : ok.text;
  if (holds !== ok.text) draft.replace(ok, holds);
  return [`var ${value.text} ${await draft.type(bridge.wanted)}`, `if ${holds} {`, `\t${value.text} = ${crossed}`, "}"];
}

/** A loop has no room in the header of an `if`, so the assertion moves out with it, under names that hide nothing. */
async function copyBeforeHeader(draft: Draft, site: CommaOk, bridge: Bridge): Promise<void> {
  const { node, type, statement, value, ok } = site;
  const condition = statement.parent?.field("condition") ?? withhold("there is no condition");
  const from = await draft.name(bridge.held.kind === "map" ? "entries" : "items", "raw");
  const into = await movedName(draft, value, `${value.text}Copy`);
  const holds = await movedName(draft, ok, `has${capitalized(value.text)}`);
  const assertion = respelled(node, type, await draft.type(bridge.held));
  const loop = await copyLoop(draft, bridge, { from, into, declares: true, ok: holds });
  await hoist(draft, node, [`${from}, ${holds} := ${movedText(node, assertion)}`, ...loop]);
  draft.replace({ path: node.path, start: statement.start, end: condition.start }, "");
}

/** The name under which a variable of an `if` header can be declared before the `if`. */
export async function movedName(draft: Draft, variable: Node, fallback: string): Promise<string> {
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
