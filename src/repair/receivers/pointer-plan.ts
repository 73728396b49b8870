import { insertAt, type Edit } from "../../syntax/edits.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan, type Span } from "../../syntax/span.ts";
import { buildEdits } from "../../fix/draft.ts";
import type { Note } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Place } from "../../semantic/receivers/facts.ts";
import { nodeAt } from "./places.ts";
import { writeAddress } from "./address.ts";
import { keepBodyColumn } from "./body-column.ts";
import { mentionAsPointer } from "./mentions.ts";
import type { MethodSyntax } from "./method.ts";
import { rangeInPlace } from "./range-loop.ts";

/** All that must change so that some copies become their originals, and all that stands in the way. */
export class PointerPlan {
  /** The methods that get a pointer receiver. */
  readonly methods: MethodSyntax[] = [];
  /** The expressions that become addresses. */
  readonly addresses: Place[] = [];
  /** The variables of the loops that come to work on their elements. */
  readonly loopVariables = new Set<Node>();
  /** The types in assertions and cases that become pointer types. */
  readonly assertedTypes = new Set<Node>();
  /** Each is a clause on why the change cannot be made right. */
  readonly obstacles: Note[] = [];
  readonly cautions: string[] = [];

  /** An eager plan also reaches for the original of a copy that its own function goes on to read. */
  constructor(
    readonly context: RuleContext,
    readonly isEager: boolean,
  ) {}

  obstruct(at: Span, message: string): void {
    this.obstacles.push({ at, message });
  }

  isAddressed({ at }: Place): boolean {
    return this.addresses.some((place) => sameSpan(place.at, at));
  }

  /** Nothing if an obstacle turns up in the writing. */
  async write(): Promise<Edit[] | undefined> {
    const { context } = this;
    const edits = [...this.assertedTypes].map(({ path, start }) => insertAt(path, start, "*"));
    const add = (at: Span, written: Edit[] | undefined): void => {
      if (written?.every(({ path }) => context.isEditable(path))) edits.push(...written);
      else this.obstruct(at, written ? "a generated or vendored file needs the value" : "no address can be taken");
    };
    const addressed = this.addresses.filter((place) => this.becomesPointer(place)).map(({ at }) => at);
    for (const place of this.addresses.filter(({ at }) => !addressed.includes(at)))
      add(place.at, await buildEdits(context, nodeAt(context, place.at), (draft) => writeAddress(draft, place)));
    for (const variable of this.loopVariables) add(variable, await rangeInPlace(context, variable, addressed));
    for (const method of this.methods) add(method.name, await writeReceiver(context, method, addressed));
    return this.obstacles.length === 0 ? edits : undefined;
  }

  /** Whether an expression is a variable that the plan turns into a pointer, and so needs no `&`. */
  private becomesPointer({ at, declaration }: Place): boolean {
    const variables = [...this.methods.flatMap(({ receiver }) => receiver ?? []), ...this.loopVariables];
    const { text } = nodeAt(this.context, at);
    return variables.some((name) => declaration && sameSpan(name, declaration) && text === name.text);
  }
}

function writeReceiver(context: RuleContext, method: MethodSyntax, addressed: Span[]): Promise<Edit[] | undefined> {
  return buildEdits(context, method.name, async (draft) => {
    draft.insert(method.name.path, method.receiverType.start, "*");
    keepBodyColumn(draft, method.name, 1);
    if (method.receiver) await mentionAsPointer(draft, method.receiver, addressed);
  });
}
