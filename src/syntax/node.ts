import { parseGo } from "./parse.ts";
import type { RawNode } from "./parser.ts";
import { SourceText } from "./source-text.ts";
import type { Span } from "./span.ts";
import { preorder } from "./preorder.ts";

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

/** A named node of tree-sitter-go's grammar. The same node is always the same object. */
export class Node implements Span {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  private namedChildren?: Node[];
  private ownOperator?: string;

  constructor(
    readonly file: SourceFile,
    private readonly raw: RawNode,
    readonly parent: Node | undefined,
  ) {
    this.type = raw.type;
    this.start = raw.startIndex;
    this.end = raw.endIndex;
  }

  get path(): string {
    return this.file.path;
  }

  get text(): string {
    return this.file.slice(this.start, this.end);
  }

  get line(): number {
    return this.file.position(this.start).line;
  }

  get endLine(): number {
    return this.file.position(this.end).line;
  }

  /** Whether only blanks stand before it on its line. */
  get startsLine(): boolean {
    return this.file.slice(this.file.lineStart(this.line), this.start).trim() === "";
  }

  /** The named children, without comments. */
  get children(): Node[] {
    this.namedChildren ??= this.raw.namedChildren
      .filter((child) => child.type !== "comment")
      .map((child) => new Node(this.file, child, this));
    return this.namedChildren;
  }

  /** The operator of a unary or binary expression or of an assignment. */
  get operator(): string | undefined {
    this.ownOperator ??= this.raw.childForFieldName("operator")?.type ?? "";
    return this.ownOperator || undefined;
  }

  /** The comments that lie directly in this node. */
  get comments(): Span[] {
    return this.raw.namedChildren
      .filter((child) => child.type === "comment")
      .map((child) => ({ path: this.path, start: child.startIndex, end: child.endIndex }));
  }

  field(name: string): Node | undefined {
    return this.fields(name)[0];
  }

  fields(name: string): Node[] {
    const starts = new Set(this.raw.childrenForFieldName(name).map((child) => child.startIndex));
    return this.children.filter((child) => starts.has(child.start));
  }

  /** The nearest node of one of these types, from this one upwards. */
  closest(...types: string[]): Node | undefined {
    return types.includes(this.type) ? this : this.above((node) => types.includes(node.type));
  }

  /** The nearest node above this one that passes a test. */
  above(test: (node: Node) => boolean): Node | undefined {
    let node = this.parent;
    while (node && !test(node)) node = node.parent;
    return node;
  }

  /** This node and those below it that have one of these types, in source order. */
  descendants(...types: string[]): Node[] {
    return preorder<Node>(this, ({ children }) => children).filter(({ type }) => types.includes(type));
  }

  /** A node is sent to the checker as its span. */
  toJSON(): Span {
    return { path: this.path, start: this.start, end: this.end };
  }
}
