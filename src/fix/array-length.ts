import { identical, type GoType } from "../checker/go-type.ts";
import type { Program } from "../checker/program.ts";
import type { Node } from "../syntax/node.ts";

/** Puts back the constant that an array's length came from, if the file always writes that array with the same one. */
export async function withNamedLength(program: Program, text: string, type: GoType, at: Node): Promise<string> {
  const array = type.kind === "pointer" && !type.named ? type.elem : type;
  if (array?.kind !== "array" || array.named) return text;
  const written = new Map(at.file.root.descendants("array_type").map((node) => [node.text, node]));
  const lengths = await Promise.all(
    [...written.values()].map(async (node) =>
      identical((await program.evaluate(node.text, at))?.type, array) ? node.fields("length") : [],
    ),
  );
  const [only, ...others] = new Set(lengths.flat().map((length) => length.text));
  return only && others.length === 0 ? text.replace(/\[\d+\]/, () => `[${only}]`) : text;
}
