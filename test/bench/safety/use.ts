import type { Dice } from "./dice.ts";
import { valueOf } from "./values.ts";

const LOCALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/**
 * Writes the file of one use. A scenario says what the use does. This class chooses, independently of the scenario, where
 * each operand comes from, where a value goes, what surrounds a statement, and what kind of function holds it all.
 */
export class Use {
  private readonly dice: Dice;
  private readonly declarations: string[] = [];
  private readonly statements: string[] = [];
  private readonly parameters: { declaration: string; argument: string }[] = [];
  private locals = 0;

  constructor(dice: Dice) {
    this.dice = dice;
  }

  /** Adds a top-level declaration, whose name has to end in `¤`. */
  declare(text: string): void {
    this.declarations.push(text);
  }

  /** Adds statements as they are. */
  add(...statements: string[]): void {
    this.statements.push(...statements);
  }

  show(...expressions: string[]): void {
    this.add(`trace.Show(${expressions.join(", ")})`);
  }

  local(type: string, value = valueOf(this.dice, type)): string {
    const name = this.newName();
    const isBasic = /^(u?int|float)\d*$/.test(type);
    this.add(isBasic && this.dice.oneIn(2) ? `${name} := ${type}(${value})` : `var ${name} ${type} = ${value}`);
    return name;
  }

  parameter(type: string, value = valueOf(this.dice, type)): string {
    const name = this.newName();
    this.parameters.push({ declaration: `${name} ${type}`, argument: value });
    return name;
  }

  /** An operand that has an address, and no effects. */
  variable(type: string, value = valueOf(this.dice, type)): string {
    return this.dice.either(
      () => this.local(type, value),
      () => this.local(type, value),
      () => this.parameter(type, value),
      () => `${this.define(`${this.dice.pick(["", "&"])}struct{ held ${type} }{${value}}`)}.held`,
      () => `${this.define(`[]${type}{${value}}`)}[0]`,
      () => {
        const name = `${this.newName()}¤`;
        this.declare(`var ${name} ${type} = ${value}`);
        return name;
      },
    );
  }

  /** An operand that prints a line each time it is evaluated. */
  effect(type: string, value = valueOf(this.dice, type)): string {
    const name = `${this.newName()}¤`;
    this.declare(`func ${name}() ${type} {\ntrace.Show("${name}")\nreturn ${value}\n}`);
    return `${name}()`;
  }

  /** An operand of exactly this type, which is no constant. */
  operand(type: string, value = valueOf(this.dice, type)): string {
    return this.dice.either(
      () => this.variable(type, value),
      () => this.variable(type, value),
      () => this.variable(type, value),
      () => this.effect(type, value),
      () => `${this.define(`map[string]${type}{"k": ${value}}`)}["k"]`,
    );
  }

  /** An operand, or the value itself, which may be an untyped constant. */
  argument(type: string, value = valueOf(this.dice, type)): string {
    return this.dice.oneIn(3) ? value : this.operand(type, value);
  }

  /** Puts an expression where Go wants this type, and prints what arrives. */
  want(type: string, expression: string): void {
    const name = this.newName();
    const through = (declaration: string, call: string): string => {
      this.declare(declaration);
      return call;
    };
    const taker = `func ${name}¤(got ${type}) {\ntrace.Show(got)\n}`;
    this.nest(
      this.dice.either(
        () => `var ${name} ${type} = ${expression}\ntrace.Show(${name})`,
        () => `var ${name} ${type}\n${name} = ${expression}\ntrace.Show(${name})`,
        () => `${name} := func() ${type} {\nreturn ${expression}\n}\ntrace.Show(${name}())`,
        () => `${name} := func() (${type}, error) {\nreturn ${expression}, nil\n}\ntrace.Show(${name}())`,
        () => `trace.Show([]${type}{${expression}})`,
        () => `trace.Show(map[string]${type}{"k": ${expression}})`,
        () => `${name} := make(chan ${type}, 1)\n${name} <- ${expression}\ntrace.Show(<-${name})`,
        () => `var ${name} []${type}\n${name} = append(${name}, ${expression})\ntrace.Show(${name})`,
        () => through(`type ${name}¤ struct {\nslot ${type}\n}`, `trace.Show(${name}¤{slot: ${expression}})`),
        () => through(taker, `${name}¤(${expression})`),
        () => through(taker, `defer ${name}¤(${expression})`),
        () => through(taker, `go ${name}¤(${expression})\ntrace.Wait()`),
      ),
    );
  }

  /** Prints an expression that is assignable to `type`, in a place that may or may not say so. */
  read(type: string, expression: string): void {
    const name = this.newName();
    this.dice.either(
      () => this.want(type, expression),
      () => this.want(type, expression),
      () => this.nest(`trace.Show(${expression})`),
      () => this.nest(`${name} := ${expression}\ntrace.Show(${name})`),
    );
  }

  /** Makes a call for its effects. */
  call(call: string): void {
    this.nest(this.dice.pick([call, call, `defer ${call}`, `go ${call}\ntrace.Wait()`]));
  }

  /** Adds statements, perhaps inside another. What they declare is not visible afterwards. */
  nest(statements: string): void {
    const goroutine = `go func() {\ndefer trace.Recover()\n${statements}\n}()\ntrace.Wait()`;
    this.add(
      this.dice.pick([
        statements,
        statements,
        statements,
        `if trace.Yes() {\n${statements}\n}`,
        `for range 2 {\n${statements}\n}`,
        `switch {\ncase trace.Yes():\n${statements}\n}`,
        `func() {\n${statements}\n}()`,
        // Only the main goroutine can wait for the others.
        statements.includes("trace.Wait") ? statements : goroutine,
      ]),
    );
  }

  /** The file's template, without its package clause and imports. `Run¤` runs it. */
  finish(): string {
    const body = `{\n${this.statements.join("\n")}\n}`;
    const parameters = this.parameters.map(({ declaration }) => declaration).join(", ");
    const values = this.parameters.map(({ argument }) => argument).join(", ");
    const [holder, callee] = this.dice.pick([
      [`func use¤(${parameters}) ${body}`, "use¤"],
      [`func Use¤(${parameters}) ${body}`, "Use¤"],
      [`type job¤ struct{}\n\nfunc (j *job¤) run(${parameters}) ${body}`, "new(job¤).run"],
      [`func use¤[Tag any](${parameters}) ${body}`, "use¤[int]"],
      [`var use¤ = func(${parameters}) ${body}`, "use¤"],
    ]);
    return [...this.declarations, holder, `func Run¤() {\n${callee}(${values})\n}`].join("\n\n");
  }

  /** Declares a local variable with the type of its value. */
  define(value: string): string {
    const name = this.newName();
    this.add(`${name} := ${value}`);
    return name;
  }

  private newName(): string {
    return LOCALS[this.locals++] ?? `other${this.locals}`;
  }
}
