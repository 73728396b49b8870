import type { GoObject } from "../../checker/facts.ts";
import type { Program } from "../../checker/program.ts";
import type { Node } from "../../syntax/node.ts";

/** What a name would mean outside its function, if a declaration in there has made it another kind of thing. */
export async function hiddenBy(program: Program, name: Node): Promise<GoObject | undefined> {
  const [inner, outer] = await Promise.all([
    program.lookup(name.text, name),
    program.lookup(name.text, name.file.root.children[0] ?? name),
  ]);
  return inner && outer && outer.kind !== inner.kind ? outer : undefined;
}
