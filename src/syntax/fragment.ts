import { SourceFile, type Node } from "./node.ts";

/** Source text from a declaration, parsed apart from its file. */
export function parsed(kind: "expression" | "type" | "body", text: string): Node | undefined {
  const source = { expression: `var _ = ${text}`, type: `var _ ${text}`, body: `func _() ${text}` }[kind];
  const [top] = new SourceFile("", Buffer.from(`${source}\n`)).root.children;
  const spec = top?.children[0];
  const node = { expression: spec?.field("value")?.children[0], type: spec?.field("type"), body: top?.field("body") }[
    kind
  ];
  return node?.text === text ? node : undefined;
}
