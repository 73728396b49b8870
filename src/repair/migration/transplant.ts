import type { Draft } from "../../fix/draft.ts";
import { withhold } from "../../fix/withheld.ts";
import { importedAs, type Declaration } from "../../semantic/change/declaration.ts";
import { isProof } from "../../semantic/change/evidence.ts";
import type { Matcher } from "../../semantic/change/matcher.ts";
import { isName } from "../../semantic/change/tokens.ts";
import { keyedElementOf } from "../../semantic/change/uses.ts";
import { codeOf, patched, type Code, type Operand, type Patch } from "../../syntax/code.ts";
import { parsed } from "../../syntax/fragment.ts";
import type { Node } from "../../syntax/node.ts";

/** Gives each part of an expression for which `spell` has new code that code, from the outside in. */
export async function respelled(node: Node, spell: (part: Node) => Promise<Operand | undefined>): Promise<Code> {
  const patches: Patch[] = [];
  const visit = async (part: Node): Promise<void> => {
    if (part.type === "func_literal") withhold("it has a function literal");
    const code = keyedElementOf(part) ? undefined : await spell(part);
    if (code !== undefined) patches.push({ target: part, code: codeOf(code) });
    else for (const child of part.children) await visit(child);
  };
  await visit(node);
  return patched(node, patches);
}

export interface Origin {
  matcher: Matcher;
  /** The declaration, old or new, that the code stands in. */
  within: Declaration;
  /** What stands for each of its parameters. */
  bindings?: ReadonlyMap<string, Operand>;
}

/** An expression or type of a declaration, as it must be written at the draft's place. */
export function transplant(draft: Draft, node: Node, { matcher, within, bindings }: Origin): Promise<Code> {
  const member = async (path: string, name: string): Promise<string | undefined> => {
    const old = matcher.was.all.includes(within) ? matcher.was.find(path, "", name) : undefined;
    const { match } = old ? matcher.successorOf(old) : {};
    const now = old ? match?.now : matcher.now.find(path, "", name);
    if (old && !isProof(match?.ground)) withhold(`${name} is gone too`);
    return now && draft.member(now.package, now.name);
  };
  return respelled(node, async (part) => {
    const [qualifier, selected] = ["selector_expression", "qualified_type"].includes(part.type) ? part.children : [];
    const path = qualifier && !bindings?.has(qualifier.text) ? importedAs(within, qualifier.text) : undefined;
    if (path && selected)
      return (
        (await member(path, selected.text)) ?? draft.member(draft.context.change?.pathNow(path) ?? path, selected.text)
      );
    if (part.type !== "identifier" && part.type !== "type_identifier") return undefined;
    const own = bindings?.get(part.text) ?? (await member(within.package, part.text));
    return own ?? (isName(part.text) ? withhold(`nothing here stands for ${part.text}`) : draft.builtin(part.text));
  });
}

/** A type that is written in a declaration, as it must be written at the draft's place. */
export async function transplantType(draft: Draft, type: string, origin: Origin): Promise<Code> {
  return transplant(draft, parsed("type", type) ?? withhold("the type cannot be read"), origin);
}
