import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import { isComparable } from "../../semantic/holders.ts";

const KINDS: Partial<Record<GoType["kind"], string>> = { slice: "Slices", map: "Maps", func: "Functions" };

/** A sentence on why a type has no `==`. It names each field that is to blame. */
export async function whyNotComparable(program: Program, type: GoType): Promise<string> {
  const kind = KINDS[type.kind];
  if (kind) return `${kind} can be compared only with \`nil\`.`;
  const parts = (await incomparableParts(program, type, "")).map(([path, part]) =>
    path === "" ? `its elements have type ${quote(part)}` : `its field ${quote(path)} is ${aType(part)}`,
  );
  return `${quote(type)} has no \`==\`, because ${listed(parts.slice(0, 4))}, and slices, maps and functions have none.`;
}

async function incomparableParts(program: Program, type: GoType, path: string): Promise<[string, GoType][]> {
  if (await isComparable(program, type)) return [];
  if (type.kind === "array" && type.elem) return incomparableParts(program, type.elem, path);
  if (type.kind !== "struct") return [[path, type]];
  const fields = await program.fields(type);
  const parts = fields.map(({ name, type }) => incomparableParts(program, type, path ? `${path}.${name}` : name));
  return (await Promise.all(parts)).flat();
}
