import type { Spelling } from "../checker/facts.ts";
import type { GoType } from "../checker/go-type.ts";
import type { Program } from "../checker/program.ts";
import { keepCommentColumns } from "../syntax/alignment.ts";
import { binding, codeOf, enclosed, textOf, type Code, type Operand } from "../syntax/code.ts";
import { editsByPath, editsOverlap, insertAt, type Edit } from "../syntax/edits.ts";
import { isBareInHeader, precedenceNeeded } from "../syntax/expressions.ts";
import { addImport, importsOf, removeImport, type ImportSpec } from "../syntax/imports.ts";
import type { Node, SourceFile } from "../syntax/node.ts";
import { respace, wouldFuse } from "../syntax/spacing.ts";
import { contains, spanOf, type Span } from "../syntax/span.ts";
import { hanging, insertAfter, insertBefore, statementAround } from "../syntax/statements.ts";
import type { Candidate } from "./diagnosis.ts";
import type { RuleContext } from "../semantic/context.ts";
import { withNamedLength } from "./array-length.ts";
import { freshName, mayRedeclare } from "./names.ts";
import { withhold, Withheld } from "./withheld.ts";

/** Writes a fix for the mistake at a node. Nothing if a step withholds it. */
export async function buildEdits(
  context: RuleContext,
  at: Node,
  write: (draft: Draft) => Promise<void> | void,
  title = "A fix",
): Promise<Edit[] | undefined> {
  const draft = new Draft(context, at);
  try {
    await write(draft);
    return await draft.finish();
  } catch (error) {
    if (!(error instanceof Withheld)) throw error;
    context.withheld?.(at, title, error.message);
    return undefined;
  }
}

/** The same, with its label, as a list of one candidate or none. */
export async function propose(
  context: RuleContext,
  at: Node,
  label: Omit<Candidate, "edits">,
  write: (draft: Draft) => Promise<void> | void,
): Promise<Candidate[]> {
  const edits = await buildEdits(context, at, write, label.title);
  return edits ? [{ ...label, edits }] : [];
}

/** A fix being written. It spells and names for the place `at`, and sees to imports and gofmt's spacing at the end. */
export class Draft {
  readonly program: Program;
  private readonly changes: Edit[] = [];
  private readonly statements: Edit[] = [];
  private readonly imports: { file: SourceFile; spec: ImportSpec }[] = [];
  private readonly names = new Set<string>();

  constructor(
    readonly context: RuleContext,
    readonly at: Node,
  ) {
    this.program = context.program;
  }

  /** A type as it is written here. A package whose name is shadowed is imported again under another. */
  async type(type: GoType, at = this.at): Promise<string> {
    const spelled = await this.adopt(await this.program.spell(type, at), at);
    const text = await withNamedLength(this.program, spelled, type, at);
    return (await this.goVersion()) < 18 ? text.replace(/(?<![\w.])any\b/g, "interface{}") : text;
  }

  /** A package's member, such as `strconv.Itoa`. */
  async member(packagePath: string, name: string, at = this.at): Promise<string> {
    return this.adopt(await this.program.spellMember(packagePath, name, at), at);
  }

  /** A predeclared name, such as `len` or `int64`. It withholds the fix if the name is shadowed. */
  async builtin(name: string, at = this.at): Promise<string> {
    return (await this.hasBuiltin(name, at)) ? name : withhold(`${name} is shadowed`);
  }

  async hasBuiltin(name: string, at = this.at): Promise<boolean> {
    const object = await this.program.lookup(name, at);
    return object?.package === "" && !object.declaration;
  }

  /** The minor number of the file's language version. */
  async goVersion(): Promise<number> {
    return (await this.program.file(this.at)).goVersion;
  }

  /** A new variable's name that clashes with nothing, another fix's included. Give the best wish first. */
  name(...wishes: string[]): Promise<string> {
    return this.nameAt(this.at, ...wishes);
  }

  /** The same, for a variable that is declared further out, at another node. */
  async nameAt(at: Node, ...wishes: string[]): Promise<string> {
    const name = await freshName(this.program, at, wishes, this.names);
    this.names.add(name);
    return name;
  }

  /** A name for the variable of a new loop, which only has to leave the mistaken expression's own names visible. */
  async loopName(wish: string): Promise<string> {
    const isUsed = this.names.has(wish) || this.at.descendants("identifier").some(({ text }) => text === wish);
    return isUsed ? this.name(wish) : wish;
  }

  /** `err` or `ok` as the second name of a new `:=`, unless later code would notice; then one of the fallbacks. */
  async companion(name: string, ...fallbacks: string[]): Promise<string> {
    return (await mayRedeclare(this.program, statementAround(this.at), name)) ? name : this.name(...fallbacks, name);
  }

  /** Replaces an expression, in parentheses if its place needs them. Source that the new code keeps is not touched. */
  rewrite(target: Node, replacement: Operand): void {
    const code = fitted(target, codeOf(replacement));
    const { before, core, patches = [], after } = code;
    const { path, start, end } = target;
    if (!core || !contains(target, core)) {
      this.replace(target, textOf(code));
      return;
    }
    if (/\/[/*]/.test(target.file.slice(start, core.start) + target.file.slice(core.end, end)))
      withhold("a comment would be lost");
    this.replace({ path, start, end: core.start }, before);
    for (const patch of patches) this.rewrite(patch.target, patch.code);
    this.replace({ path, start: core.end, end }, after);
  }

  /** Replaces any range. Further lines of the text get the indentation of the line that it starts on. */
  replace(span: Span, text: string): void {
    if (span.start === span.end && text === "") return;
    const file = this.fileAt(span.path);
    const indented = hanging(text.replaceAll("\r\n", "\n"), file.indentation(file.position(span.start).line));
    this.changes.push({ ...spanOf(span), text: indented.replaceAll("\n", file.newline) });
  }

  /** Whether this fix has already replaced a node, or something around it. */
  hasReplaced(node: Node): boolean {
    return this.changes.some((edit) => contains(edit, node));
  }

  /** Insertions at one offset follow each other in the order of the calls. */
  insert(path: string, offset: number, text: string): void {
    this.replace(insertAt(path, offset, text), text);
  }

  /** Adds lines before a statement, without regard to the order of evaluation. For that, see `hoist`. */
  before(statement: Node, lines: readonly string[]): void {
    this.addStatements(insertBefore(statement, lines), this.statements);
  }

  after(statement: Node, lines: readonly string[]): void {
    this.addStatements(insertAfter(statement, lines), this.changes);
  }

  async finish(): Promise<Edit[]> {
    const edits = coalesced([...this.statements, ...this.changes]);
    if (edits.length === 0 || editsOverlap(edits)) withhold("the edits are empty or overlap");
    const finished = await Promise.all(
      [...editsByPath(edits)].map(async ([path, ofFile]) => {
        const file = this.fileAt(path);
        const added = this.imports
          .filter((entry) => entry.file.path === path)
          .flatMap(({ spec }) => addImport(file, spec));
        const spaced = respace(file, ofFile);
        return [...added, ...(await this.droppedImports(file, ofFile)), ...spaced, ...keepCommentColumns(file, spaced)];
      }),
    );
    return [...editsByPath(finished.flat()).values()].flat();
  }

  private fileAt(path: string): SourceFile {
    return path === this.at.path
      ? this.at.file
      : (this.context.file(path) ?? withhold("the file is not the repository's"));
  }

  /** Spreading a one-line body gives the same edits each time, and they count once. */
  private addStatements(edits: Edit[], list: Edit[]): void {
    const known = new Set([...this.statements, ...this.changes].map((edit) => JSON.stringify(edit)));
    list.push(...edits.filter((edit) => edit.start === edit.end || !known.has(JSON.stringify(edit))));
  }

  private async adopt(spelling: Spelling | undefined, at: Node): Promise<string> {
    if (!spelling) withhold("this file cannot name it");
    let { text } = spelling;
    const specs: ImportSpec[] = spelling.imports
      .filter(({ name }) => !spelling.hidden.includes(name))
      .map(({ path }) => ({ path }));
    for (const name of spelling.hidden) {
      const path =
        spelling.imports.find((entry) => entry.name === name)?.path ?? (await this.importedAs(name, at.file));
      if (path === undefined) withhold(`${name} is shadowed`);
      const alias = path.includes(".") ? `${name}pkg` : `std${name}`;
      if (await this.program.lookup(alias, at)) withhold(`${alias} is taken`);
      text = text.replace(new RegExp(`\\b${name}\\.`, "g"), `${alias}.`);
      specs.push({ path, alias });
    }
    this.imports.push(...specs.map((spec) => ({ file: at.file, spec })));
    return text;
  }

  private async importedAs(name: string, file: SourceFile): Promise<string | undefined> {
    const last = file.root.children.findLast(({ type }) => type === "import_declaration");
    const object = last && (await this.program.lookup(name, last));
    return object?.kind === "package" ? object.package : undefined;
  }

  /** Removes the imports that only the replaced text used. */
  private async droppedImports(file: SourceFile, edits: Edit[]): Promise<Edit[]> {
    const qualifiers = (text: string): string[] => text.match(/(?<![\w.])[\p{L}_][\p{L}\d_]*(?=\.)/gu) ?? [];
    const kept = new Set(edits.flatMap(({ text }) => qualifiers(text)));
    const lost = new Set(
      edits.flatMap(({ start, end }) => qualifiers(file.slice(start, end + 1))).filter((name) => !kept.has(name)),
    );
    const dropped: Edit[] = [];
    for (const name of lost) {
      const path = await this.importedAs(name, file);
      const spec = importsOf(file.root).find((entry) => entry.path === path && (entry.alias ?? name) === name);
      const isUse = (node: Node): boolean =>
        node.text === name && file.slice(node.end, node.end + 1) === "." && !edits.some((edit) => contains(edit, node));
      if (spec && !file.root.descendants("identifier", "package_identifier").some(isUse))
        dropped.push(removeImport(spec));
    }
    return dropped;
  }
}

function fitted(target: Node, code: Code): Code {
  const isBareLiteral = /^[&*]?[\w.]+(\[.*\])?\{/.test(textOf(code)) && isBareInHeader(target);
  const fit = isBareLiteral ? enclosed("(", code, ")") : binding(precedenceNeeded(target), code);
  return wouldFuse(target.file.slice(target.start - 1, target.start), fit.before)
    ? { ...fit, before: ` ${fit.before}` }
    : fit;
}

/** Insertions at one offset become one edit, since two equal ones, such as `)` and `)`, would count once. */
function coalesced(edits: Edit[]): Edit[] {
  const merged = new Map<string | Edit, Edit>();
  for (const edit of edits) {
    const key = edit.start === edit.end ? `${edit.start} ${edit.path}` : edit;
    merged.set(key, { ...edit, text: (merged.get(key)?.text ?? "") + edit.text });
  }
  return [...merged.values()];
}
