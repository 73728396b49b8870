import type { Node } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";
import type { Sources } from "../load/sources.ts";

/** What is at a place, in a form that survives moved lines, a renamed file and reformatting. */
export interface Signature {
  /** The top-level declaration around it, such as `Server.Close`. */
  declaration: string;
  code: string;
}

export function signatureOf(at: Span, sources: Sources): Signature {
  const file = sources.file(at.path);
  if (!file) return { declaration: "", code: "" };
  const around = file.root.children.find(({ start, end }) => start <= at.start && at.start < end);
  const text = at.end > at.start ? file.slice(at.start, at.end) : file.line(file.position(at.start).line);
  // The first line is enough to tell places apart, and an edit further down in a long literal makes no new mistake.
  const [code = ""] = text.split("\n");
  return { declaration: around ? nameOf(around, at) : "", code: code.replace(/\s+/g, "") };
}

function nameOf(declaration: Node, at: Span): string {
  const receiver = declaration.field("receiver")?.descendants("type_identifier")[0];
  const named = declaration.field("name")
    ? declaration
    : declaration.file.nodeAt(at).closest("var_spec", "const_spec", "type_spec", "type_alias");
  return [receiver?.text, named?.field("name")?.text].filter(Boolean).join(".");
}
