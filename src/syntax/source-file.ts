import { Node } from "./node.ts";
import { parseGo } from "./parse.ts";
import { SourceText } from "./source-text.ts";
import type { Span } from "./span.ts";

/** A Go file. It is parsed when a node is first asked for. */
export class SourceFile extends SourceText {
  private parsed?: Node;

  get root(): Node {
    this.parsed ??= new Node(this, parseGo(this.bytes), undefined);
    return this.parsed;
  }

  /** The smallest named node that covers the span. An empty span finds the node that starts there. */
  nodeAt({ start, end }: Pick<Span, "start" | "end">): Node {
    const covers = (node: Node): boolean => node.start <= start && Math.max(end, start + 1) <= node.end;
    let node = this.root;
    for (let child = node.children.find(covers); child; child = node.children.find(covers)) node = child;
    return node;
  }
}
