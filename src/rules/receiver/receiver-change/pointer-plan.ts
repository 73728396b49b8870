import { insertAt, type Edit } from "../../../syntax/edits.ts";
import { asCall } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { contains, sameSpan, type Span } from "../../../syntax/span.ts";
import { buildEdits } from "../../fixing/draft.ts";
import { quote } from "../../fixing/quote.ts";
import type { Note, RuleContext } from "../../rule.ts";
import { conductOf, usesOf, type Conversion, type Place, type Uses } from "../facts.ts";
import { lineOf, nodeAt } from "../places.ts";
import { writeAddress } from "./address.ts";
import { canAssertPointer } from "./assertions.ts";
import { mentionAsPointer } from "./mentions.ts";
import { editableMethod, isPublic, qualifiedName, type MethodSyntax } from "./method.ts";
import { canRangeInPlace, rangeInPlace } from "./range-loop.ts";

/** Gathers all that must change so that some copies become the originals, and all that stands in the way. */
export class PointerPlan {
  /** The methods that get a pointer receiver. */
  readonly methods: MethodSyntax[] = [];
  /** Each is a clause on why the change cannot be made right. */
  readonly obstacles: Note[] = [];
  readonly cautions: string[] = [];
  private readonly addresses: Place[] = [];
  private readonly loopVariables = new Set<Node>();
  private readonly assertedTypes = new Set<Node>();

  /** An eager plan also converts the value methods that call a converted one and then read their own copy. */
  constructor(
    private readonly context: RuleContext,
    private readonly eager: boolean,
  ) {}

  /** Gives the method around a span a pointer receiver. */
  async convert(within: Span): Promise<void> {
    const method = editableMethod(this.context, within);
    if (!method) {
      this.obstruct(within, "the method is in a generated or vendored file");
      return;
    }
    if (this.methods.some(({ name }) => name === method.name)) return;
    this.methods.push(method);
    if (isPublic(method))
      this.cautions.push(
        `This changes the exported API: only a ${quote(`*${method.typeName}`)} has ${quote(method.name)} now, so code in other modules may need an \`&\`.`,
      );
    await this.keepConduct(method);
    await this.keepUses(method, await usesOf(this.context.program, method.name));
  }

  /** Passes the address of what an expression was copied from. */
  async address(place: Place): Promise<void> {
    if (this.addresses.some(({ at }) => sameSpan(at, place.at))) return;
    this.addresses.push(place);
    if (place.kind === "mapElement")
      this.obstruct(place.at, `${this.quoted(place)} is a map element, which has no address`);
    if (place.kind === "receiverCopy") await this.convert(place.at);
    if (place.kind === "rangeCopy" && !(await this.rangeInPlace(place)))
      this.obstruct(place.at, `${this.quoted(place)} is the loop's own copy`);
  }

  /** Nothing if there is an obstacle. */
  async edits(): Promise<Edit[] | undefined> {
    const { context } = this;
    if (this.obstacles.length > 0) return undefined;
    const repointed = [...this.methods.flatMap(({ receiver }) => receiver ?? []), ...this.loopVariables];
    const isPointerAlready = ({ at, declaration }: Place): boolean =>
      repointed.some((name) => declaration && sameSpan(name, declaration) && nodeAt(context, at).text === name.text);
    const addressed = this.addresses.filter(isPointerAlready).map(({ at }) => at);
    const edits = [...this.assertedTypes].map(({ path, start }) => insertAt(path, start, "*"));
    const add = (at: Span, written: Edit[] | undefined): void => {
      if (written?.every(({ path }) => context.isEditable(path))) edits.push(...written);
      else this.obstruct(at, written ? "a generated or vendored file needs the value" : "no address can be taken");
    };
    for (const place of this.addresses.filter((place) => !isPointerAlready(place)))
      add(place.at, await buildEdits(context, nodeAt(context, place.at), (draft) => writeAddress(draft, place)));
    for (const variable of this.loopVariables) add(variable, await rangeInPlace(context, variable, addressed));
    for (const method of this.methods) add(method.name, await pointerReceiver(context, method, addressed));
    return this.obstacles.length === 0 ? edits : undefined;
  }

  private async keepConduct(method: MethodSyntax): Promise<void> {
    const conduct = await conductOf(this.context.program, method.name);
    if (!conduct) {
      this.obstruct(method.name, `${qualifiedName(method)} does not compile`);
      return;
    }
    const [[change], [leak]] = [conduct.changes, conduct.leaks];
    if (conduct.isBuilder)
      this.obstruct(method.name, `${quote(method.name)} returns a changed copy, and would change the original too`);
    if (change)
      this.cautions.push(
        `The change to ${quote(change.part)} at ${lineOf(this.context, change.at)} will reach the caller too.`,
      );
    if (leak)
      this.cautions.push(`The code at ${lineOf(this.context, leak)} will share the original instead of a copy.`);
  }

  private async keepUses(method: MethodSyntax, uses: Uses): Promise<void> {
    const [name, type] = [quote(method.name), quote(method.typeName)];
    for (const at of uses.demands) this.obstruct(at, `${type} itself must have ${name}`);
    for (const { at, operand } of uses.calls) if (operand) await this.keepCall(name, at, operand);
    for (const conversion of uses.conversions) await this.keepConversion(name, conversion);
    for (const { value, sink, addressHelps, strays } of uses.skips) {
      if (addressHelps && !strays) await this.address(value);
      else this.obstruct(value.at, `${quote(sink)} would no longer call ${name}`);
    }
    const moved = uses.conversions.filter(({ value }) => this.addresses.some(({ at }) => sameSpan(at, value.at)));
    for (const { at, required } of uses.assertions) {
      if (!required && moved.length === 0) continue;
      const asserted = nodeAt(this.context, at);
      if ((required || moved.length === uses.conversions.length) && canAssertPointer(asserted))
        this.assertedTypes.add(asserted);
      else this.obstruct(at, `an interface is expected to hold a ${type} and not a pointer`);
    }
  }

  private async keepCall(name: string, selector: Span, operand: Place): Promise<void> {
    const { kind, readLater, at } = operand;
    if (kind === "literal" || kind === "mapElement") return this.address(operand);
    if (kind === "unaddressable") {
      this.obstruct(at, `${name} is called on ${this.quoted(operand)}, which has no address`);
      return;
    }
    if (kind === "shared" || kind === "local") return;
    if (readLater === "never" || (readLater === "part" && this.eager)) {
      if (kind === "receiverCopy") return this.convert(at);
      if (kind === "rangeCopy" && (await this.rangeInPlace(operand))) return;
    }
    const isStatement = asCall(nodeAt(this.context, selector).parent)?.node.parent?.type === "expression_statement";
    if (readLater === "never" && isStatement)
      this.obstruct(at, `${name} is called on ${this.quoted(operand)}, itself a copy`);
    else
      this.cautions.push(
        `${this.quoted(operand)} at ${lineOf(this.context, at)} is itself a copy, so only that copy changes there.`,
      );
  }

  private async keepConversion(
    name: string,
    { value, required, compared, probe, mayBePrinted }: Conversion,
  ): Promise<void> {
    const subject = `${this.quoted(value)} at ${lineOf(this.context, value.at)}`;
    if (!required && (!probe || compared)) {
      if (mayBePrinted)
        this.cautions.push(
          `${subject} goes into an interface by value, where printers and encoders will not find ${name}.`,
        );
      return;
    }
    if (compared) {
      this.obstruct(value.at, `${this.quoted(value)} is compared by value, and a pointer would never be equal`);
      return;
    }
    if (value.assignedLater && value.kind !== "receiverCopy") {
      this.obstruct(value.at, `an interface keeps a copy of ${this.quoted(value)}, which is changed afterwards`);
      return;
    }
    if (probe)
      this.cautions.push(
        `${subject} becomes a pointer so that it still passes the assertion at ${lineOf(this.context, probe)}.`,
      );
    else if (this.becomesShared(value))
      this.cautions.push(`The interface now shares ${subject} instead of holding a copy.`);
    await this.address(value);
  }

  /** Whether something but the interface could go on to see the value. */
  private becomesShared({ kind, at, declaration, readLater }: Place): boolean {
    if (!declaration) return kind === "shared";
    const loop = nodeAt(this.context, at).closest("for_statement", "func_literal");
    return readLater === "whole" || (loop !== undefined && !contains(loop, declaration));
  }

  private async rangeInPlace({ declaration }: Place): Promise<boolean> {
    const variable = declaration && nodeAt(this.context, declaration);
    if (!variable || !(await canRangeInPlace(this.context, variable))) return false;
    this.loopVariables.add(variable);
    this.cautions.push(
      `The loop at ${lineOf(this.context, variable)} now works on the elements themselves, not on copies.`,
    );
    return true;
  }

  private obstruct(at: Span, message: string): void {
    this.obstacles.push({ at, message });
  }

  private quoted({ at }: Place): string {
    return quote(nodeAt(this.context, at));
  }
}

function pointerReceiver(context: RuleContext, method: MethodSyntax, addressed: Span[]): Promise<Edit[] | undefined> {
  return buildEdits(context, method.name, async (draft) => {
    draft.insert(method.name.path, method.receiverType.start, "*");
    if (method.receiver) await mentionAsPointer(draft, method.receiver, addressed);
  });
}
