import type * as z from "zod";
import type { Span } from "../syntax/span.ts";
import type { Connection } from "./connection.ts";
import type {
  Expression,
  Field,
  FileFacts,
  GoObject,
  MissingMethod,
  Relation,
  Spelling,
  Term,
  Wanted,
} from "./facts.ts";
import type { GoType } from "./go-type.ts";
import * as schema from "./schemas.ts";
import { seenFrom } from "./type-table.ts";

/** Questions about one module, type-checked for one target. A syntax node serves wherever a span is asked for. */
export class Program {
  private readonly answers = new Map<string, Promise<unknown>>();

  constructor(
    private readonly connection: Connection,
    readonly id: number,
  ) {}

  /** The expression or identifier with exactly this span. If an error left it without a type, only a name has an answer. */
  expression(at: Span): Promise<Expression | undefined> {
    return this.ask("expression", { at }, schema.expression.optional());
  }

  /** The type that the place of this expression asks for. Operands of an operator have none. */
  wanted(at: Span): Promise<Wanted | undefined> {
    return this.ask("wanted", { at }, schema.wanted.optional());
  }

  /** Type-checks an expression or a type as if it stood at the start of `at`. Nothing if it has an error. */
  evaluate(text: string, at: Span): Promise<Expression | undefined> {
    return this.ask("evaluate", { text, at }, schema.expression.optional());
  }

  /** What a name means at the start of `at`. */
  lookup(name: string, at: Span): Promise<GoObject | undefined> {
    return this.ask("lookup", { name, at }, schema.object.optional());
  }

  /** Every use of what is declared at this span, in the loaded packages of the repository. */
  references(declaration: Span): Promise<Span[]> {
    return this.ask("references", { at: declaration }, schema.list(schema.span));
  }

  /** The signature of the innermost function or function literal around the span. */
  enclosingFunction(at: Span): Promise<GoType | undefined> {
    return this.ask("enclosingFunction", { at }, schema.type.optional());
  }

  file(at: Span): Promise<FileFacts> {
    return this.ask("file", { at }, schema.fileFacts);
  }

  /** Both types must come from questions about the same package. */
  relation(given: GoType, wanted: GoType): Promise<Relation> {
    return this.ask("relation", { given: given.id, wanted: wanted.id }, schema.relation);
  }

  pointerTo(type: GoType): Promise<GoType> {
    return this.ask("pointerTo", about(type), schema.type);
  }

  /** A struct's own fields, in order. */
  fields(type: GoType): Promise<Field[]> {
    return this.ask("fields", about(type), schema.list(schema.field));
  }

  /** The method set, promoted methods included. That of `T` lacks the methods of `*T`. */
  methods(type: GoType): Promise<GoObject[]> {
    return this.ask("methods", about(type), schema.list(schema.object));
  }

  /** What keeps a type from implementing an interface. */
  missingMethods(given: GoType, wanted: GoType): Promise<MissingMethod[]> {
    return this.ask(
      "missingMethods",
      { given: given.id, wanted: wanted.id, at: seenFrom(given) },
      schema.list(schema.missingMethod),
    );
  }

  /** The interfaces of the package at a place that declare a method of this name themselves. */
  interfacesWith(name: string, at: Span): Promise<GoType[]> {
    return this.ask("interfacesWith", { name, at }, schema.list(schema.type));
  }

  /** The types that a type parameter or constraint lists. None means that it lists no types. */
  terms(type: GoType): Promise<Term[]> {
    return this.ask("terms", about(type), schema.list(schema.term));
  }

  /** How to write a type at the start of `at`. Nothing if this file cannot name it: unexported, internal or an import cycle. */
  spell(type: GoType, at: Span): Promise<Spelling | undefined> {
    return this.ask("spell", { type: type.id, at }, schema.spelling.optional());
  }

  /** How to write a package's member, such as `Itoa` of `strconv`, at the start of `at`. */
  spellMember(packagePath: string, name: string, at: Span): Promise<Spelling | undefined> {
    return this.ask("spellMember", { package: packagePath, name, at }, schema.spelling.optional());
  }

  /** Asks any question that the checker has registered. Each is asked once, so rules may share a costly one. */
  async ask<Answer>(method: string, params: Record<string, unknown>, shape: z.ZodType<Answer>): Promise<Answer> {
    const request = { ...params, program: this.id };
    const key = method + JSON.stringify(request);
    const answer = this.answers.get(key) ?? this.connection.request(method, request);
    this.answers.set(key, answer);
    return shape.parse(await answer);
  }
}

function about(type: GoType): Record<string, unknown> {
  return { type: type.id, at: seenFrom(type) };
}
