import { isCallable, keyOf, type Declaration, type Index } from "./declaration.ts";
import { Definitions, isDistinctive, shapeOf } from "./definitions.ts";
import { choose, isProof, isSameDoc, namesInNote, type Evidence, type Succession } from "./evidence.ts";
import { editedLines, substitutesOf, type EditedLine } from "./substitutions.ts";
import { isSameWord, overlap, wordsOf } from "./tokens.ts";

/** Finding the uses of a declaration takes the successors of its users, and so on. This is how far that goes. */
const DEEPEST_USES = 2;

/**
 * How many candidates may be weighed in all the further searches that the search for one successor leads to. The
 * search is synchronous, so nothing else would end it: not the time limit, and not a signal.
 */
const MOST_WEIGHED = 5000;

class OutOfBudget extends Error {}

/** Matches the declarations of some packages to those of their next version. It knows no types, only source text. */
export class Matcher {
  readonly definitions: Definitions;
  private readonly added: Declaration[];
  private readonly gone = new Map<string, Declaration[]>();
  private readonly successions = new Map<Declaration, Succession>();
  /** The pairs that are being compared. A definition that leads back to one of them takes it as a match. */
  private readonly assumed = new Map<Declaration, Declaration | undefined>();
  /** Those whose successor rests on such an assumption, which may fail. */
  private readonly unsettled = new Set<Declaration>();
  private readonly edits = new Map<Declaration, EditedLine[]>();
  private weighed = 0;

  constructor(
    readonly was: Index,
    readonly now: Index,
    /** The new import path of an old package. */
    private readonly pathNow: (path: string) => string = (path) => path,
  ) {
    this.definitions = new Definitions(new Set([...was.all, ...now.all].map((declaration) => declaration.package)));
    const kept = new Set<Declaration>();
    for (const old of was.all) {
      const same = this.underSameKey(old);
      if (same) kept.add(same);
      else this.gone.set(old.name, [...(this.gone.get(old.name) ?? []), old]);
    }
    const keptKeys = new Set([...kept].map(keyOf));
    this.added = now.all.filter((declaration) => !keptKeys.has(keyOf(declaration)));
  }

  successorOf(old: Declaration): Succession {
    const same = this.underSameKey(old);
    if (same) return { match: { now: same, ground: "key" }, candidates: [] };
    const known = this.successions.get(old);
    if (known) return known;
    if (this.assumed.has(old)) {
      const now = this.assumed.get(old);
      return { match: now && { now, ground: "definition" }, candidates: [] };
    }
    const succession = this.assumed.size === 0 ? this.searchWithinBudget(old) : this.search(old);
    this.assumed.delete(old);
    if (this.assumed.size === 0) this.forgetUnsettled();
    else this.unsettled.add(old);
    this.successions.set(old, succession);
    return succession;
  }

  predecessorOf(now: Declaration): Declaration | undefined {
    const named = this.was.all.filter(({ name }) => name === now.name);
    const isIt = (old: Declaration): boolean => {
      const heir = this.successorOf(old).match?.now;
      return heir !== undefined && keyOf(heir) === keyOf(now);
    };
    if (!this.added.includes(now)) return named.find((old) => keyOf(this.underSameKey(old) ?? old) === keyOf(now));
    return named.find(isIt) ?? [...this.gone.values()].flat().find((old) => canBecome(old, now) && isIt(old));
  }

  /** Whether a type is written alike in an old declaration and a new one, apart from what was renamed. */
  isSameType(a: string, was: Declaration, b: string, now: Declaration): boolean {
    const [before, after] = [
      this.definitions.tokens(withoutNames(a), was),
      this.definitions.tokens(withoutNames(b), now),
    ];
    return (
      before.length === after.length &&
      before.every((token, i) => token === after[i] || this.isRenamed(token, after[i] ?? ""))
    );
  }

  /** Whether a body or definition is unchanged, apart from what was renamed. */
  private isSameDefinition(was: Declaration, now: Declaration, isProven = true): boolean {
    const isSame = this.definitions.areSame(was, now, (a, b) => this.isRenamed(a, b, isProven));
    return isSame && (!isProven || this.pathNow(was.package) === now.package || !this.meetsNamesake(was, now));
  }

  /** In its new package, a name in a moved definition may stand for something else. */
  private meetsNamesake(was: Declaration, now: Declaration): boolean {
    return this.definitions.of(was).some((name) => {
      const [there, here] = [this.was.find(was.package, "", name), this.now.find(now.package, "", name)];
      if (!there || !here || there === was) return false;
      const { match } = this.successorOf(there);
      return match?.now !== here && (there.kind === "var" || !this.definitions.areSame(there, here, () => false));
    });
  }

  /** The new declarations among the members of an old member's type. */
  addedBeside(old: Declaration): Declaration[] {
    const home = this.homeOf(old);
    return this.added.filter((now) => now.package === home?.package && now.owner === home.owner);
  }

  private forgetUnsettled(): void {
    for (const old of this.unsettled) this.successions.delete(old);
    this.unsettled.clear();
  }

  private underSameKey(old: Declaration): Declaration | undefined {
    return this.now.find(this.pathNow(old.package), old.owner, old.name);
  }

  /** Unless it must be proven, a name whose successor is being sought may have become any new one. */
  private isRenamed(a: string, b: string, isProven = false): boolean {
    return (this.gone.get(a) ?? []).some((old) => {
      const { match } = this.successorOf(old);
      if (match) return match.now.name === b && (!isProven || isProof(match.ground));
      return !isProven && this.assumed.has(old) && this.added.some(({ name }) => name === b);
    });
  }

  /** The package and type that an old declaration would be in now, if it had not moved out of them. */
  homeOf(old: Declaration): Pick<Declaration, "package" | "owner"> | undefined {
    const owner = this.was.ownerOf(old);
    if (!owner) return { package: this.pathNow(old.package), owner: old.owner };
    const heir = this.successorOf(owner).match?.now;
    return heir && { package: heir.package, owner: heir.name };
  }

  /** A search that runs out finds nothing, since a candidate that it had not reached may be the better one. */
  private searchWithinBudget(old: Declaration): Succession {
    this.weighed = 0;
    try {
      return this.search(old);
    } catch (error) {
      if (!(error instanceof OutOfBudget)) throw error;
      this.assumed.clear();
      return { candidates: [] };
    }
  }

  private search(old: Declaration): Succession {
    this.assumed.set(old, undefined);
    const home = this.homeOf(old);
    const follower = home && old.owner !== "" ? this.now.find(home.package, home.owner, old.name) : undefined;
    if (follower) return { match: { now: follower, ground: "key" }, candidates: [] };

    const substitutes = this.assumed.size <= DEEPEST_USES ? this.substitutesOf(old) : [];
    if (this.assumed.size === 1) this.forgetUnsettled();
    const noted = namesInNote(old);
    const isHome = (now: Declaration): boolean => now.package === home?.package && now.owner === home.owner;
    // A declaration that was there before can take over too, but only the author's word or example shows that.
    const isPointedTo = (now: Declaration): boolean =>
      isHome(now) && (noted.includes(now.name) || substitutes.some(({ name, pure }) => pure && name === now.name));
    const isTwin = (now: Declaration): boolean =>
      old.owner === "" && now.owner === "" && isSameWord(old.name, now.name);
    // Two functions with one body may have been merged.
    const hasBodyOf = (other: Declaration | undefined): boolean =>
      other !== undefined &&
      old.value.length > 40 &&
      Math.abs(old.value.length - other.value.length) < 40 &&
      this.isSameDefinition(old, other);
    const wasDouble = (now: Declaration): boolean =>
      isCallable(old) && isHome(now) && hasBodyOf(this.was.find(old.package, old.owner, now.name));
    const isDouble = (now: Declaration): boolean =>
      wasDouble(now) || (isCallable(old) && isHome(now) && hasBodyOf(now));
    const pool = new Set([
      ...this.added,
      ...this.now.all.filter((now) => isPointedTo(now) || isTwin(now) || isDouble(now)),
    ]);
    const evidence = [...pool]
      .filter((now) => canBecome(old, now) && (isTest(old) || !isTest(now)))
      .map((now): Evidence => {
        if (this.assumed.size > 1 && ++this.weighed > MOST_WEIGHED) throw new OutOfBudget();
        this.assumed.set(old, now);
        const uses = substitutes.filter(({ name }) => name === now.name);
        const isSameShape = this.isSameType(shapeOf(old), old, shapeOf(now), now);
        const isLikeDefinition =
          wasDouble(now) ||
          ((isCallable(old) || isSameShape || old.kind === "type") && this.isSameDefinition(old, now, false));
        return {
          now,
          isLikeDefinition,
          isNew: this.added.includes(now),
          isDistinctive: isDistinctive(old, this.definitions.of(old)),
          size: this.definitions.of(old).length,
          isSameDefinition: isLikeDefinition && this.isSameDefinition(old, now),
          likeness: this.likeness(old, now),
          uses: uses.length,
          pureUses: uses.filter(({ pure }) => pure).length,
          isSameName: isSameWord(old.name, now.name),
          isSameShape,
          isSameHome: isHome(now),
          isSamePackage: now.package === this.pathNow(old.package),
          isSameDoc: isSameDoc(old, now),
          isInNote: noted.includes(now.name),
          isSamePosition: isHome(now) && this.isSamePosition(old, now),
          spelling: overlap(wordsOf(old.name), wordsOf(now.name)),
        };
      });
    this.assumed.set(old, undefined);
    return choose(old, evidence);
  }

  private likeness(was: Declaration, now: Declaration): number {
    if (was.kind === "field" || (isCallable(was) && was.value === "")) return 0;
    const pairs = (declaration: Declaration): string[] =>
      this.definitions.of(declaration).map((token, i, all) => `${all[i - 1] ?? ""} ${token}`.toLowerCase());
    const names = (index: Index, type: Declaration): string[] =>
      index.membersOf(type).map(({ name }) => name.toLowerCase());
    if (was.kind === "type") return overlap(names(this.was, was), names(this.now, now));
    const [before, after] = [this.definitions.of(was).length, this.definitions.of(now).length];
    return Math.min(before, after) * 5 < Math.max(before, after) ? 0 : overlap(pairs(was), pairs(now));
  }

  /** Whether a field, an interface's method or a constant has the same neighbours as the old one. */
  private isSamePosition(was: Declaration, now: Declaration): boolean {
    const neighbours = (declaration: Declaration): (string | undefined)[] => {
      const peers = declaration.listing.declarations.filter(({ owner }) => owner === declaration.owner);
      const at = peers.findIndex(({ name }) => name === declaration.name);
      return [peers[at - 1]?.name, peers[at + 1]?.name];
    };
    const after = neighbours(now);
    return !was.value.startsWith("{") && neighbours(was).some((name, i) => name === after[i]);
  }

  /** What the updated uses have in the place of an old name. For an interface's method, its implementations count too. */
  private substitutesOf(old: Declaration): { name: string; pure: boolean }[] {
    const word = new RegExp(`\\b${old.name}\\b`);
    const users = this.was.all.filter((user) => user !== old && word.test(usingText(user)));
    const inUses = users.flatMap((user) =>
      this.editsIn(user)
        .flatMap((line) => substitutesOf(old.name, line))
        .map(({ name, pure }) => ({ name, pure: pure && this.vouchesFor(old, user) })),
    );
    const isAbstract = old.kind === "method" && !old.receiver;
    const implementations = isAbstract ? (this.gone.get(old.name) ?? []).filter(({ receiver }) => receiver) : [];
    const followed = implementations.flatMap((method) => this.successorOf(method).match ?? []);
    return [...inUses, ...followed.map(({ now, ground }) => ({ name: now.name, pure: ground === "definition" }))];
  }

  /** What a field or variable means is what its users put into it, so nothing but names may have changed in them. */
  private vouchesFor(old: Declaration, user: Declaration): boolean {
    const { match } = this.successorOf(user);
    if (!match || !isProof(match.ground)) return false;
    return (old.kind !== "field" && old.kind !== "var") || this.definitions.areSame(user, match.now, () => true);
  }

  private editsIn(user: Declaration): EditedLine[] {
    const known = this.edits.get(user);
    if (known) return known;
    const heir = this.successorOf(user).match?.now;
    if (!heir || usingText(user) === usingText(heir)) return [];
    const lines = editedLines(
      this.definitions.lines(usingText(user), user),
      this.definitions.lines(usingText(heir), heir),
    );
    if (this.underSameKey(user)) this.edits.set(user, lines);
    return lines;
  }
}

/** The part of a declaration that can use others. A struct's fields and an interface's methods are listed apart. */
function usingText(declaration: Declaration): string {
  if (/^(struct|interface)\b/.test(declaration.type) && declaration.kind === "type") return "";
  return `_ ${declaration.receiver?.type ?? ""} ${shapeOf(declaration)}\n${declaration.value}`;
}

function canBecome(was: Declaration, now: Declaration): boolean {
  const sortOf = (declaration: Declaration): string =>
    isCallable(declaration) ? "func" : declaration.kind === "const" ? "var" : declaration.kind;
  return sortOf(was) === sortOf(now) && was.embedded === now.embedded;
}

function isTest({ at }: Declaration): boolean {
  return at.path.endsWith("_test.go");
}

/** The names of a function type's parameters are no part of it. */
function withoutNames(type: string): string {
  return type.replace(/(?<=[(,]\s*)(?!chan\b)\w+ (?=[\w*[.<])/g, "");
}
