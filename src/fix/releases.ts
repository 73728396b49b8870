import type { Program } from "../checker/program.ts";
import { FUNCTIONS } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import { contains } from "../syntax/span.ts";
import { statementAround } from "../syntax/statements.ts";

const RELEASE = /^(?:[\w.]+\.(?:R?Unlock|Close|Done|Stop|Release)\(\)|cancel\(\)|<-[\w.]*sem\w*)$/;

/** The later statements, such as `mu.Unlock()`, that a new early return from this place would skip. */
export async function pendingReleases(program: Program, at: Node): Promise<string[]> {
  const statements = enclosingStatements(at);
  const around = (keep: (sibling: Node, statement: Node) => boolean): Node[][] =>
    statements.map((statement) => statement.parent?.children.filter((sibling) => keep(sibling, statement)) ?? []);
  const earlier = around((sibling, { start }) => sibling.end <= start)
    .reverse()
    .flat()
    .map(({ text }) => text);
  const later = around((sibling, { end }) => sibling.start >= end)
    .flat()
    .filter(({ text }) => RELEASE.test(text));

  const body = statements.at(-1)?.parent ?? at;
  const pending = new Set<string>();
  for (const release of later) {
    const { text } = release;
    const holder = release.descendants("identifier")[0];
    const declaration = holder && (await program.expression(holder))?.object?.declaration;
    const exists = declaration && !(contains(body, declaration) && declaration.start >= statementAround(at).start);
    const lock = text.replace(/Unlock\(\)$/, "Lock()");
    const isHeld = lock === text || earlier.lastIndexOf(lock) > earlier.lastIndexOf(text);
    if (exists && isHeld && !earlier.includes(`defer ${text}`)) pending.add(text);
  }
  return [...pending];
}

/** The statement around a node and those around that, within one function, innermost first. */
function enclosingStatements(node: Node): Node[] {
  const statement = statementAround(node);
  const holder = statement.parent?.parent;
  if (!holder?.parent) return [];
  return FUNCTIONS.includes(holder.parent.type) ? [statement] : [statement, ...enclosingStatements(holder)];
}
