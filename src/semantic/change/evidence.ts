// Weighs what speaks for each candidate as the successor of an old declaration.
import { deprecationOf, isCallable, type Declaration } from "./declaration.ts";
import { changesMeaning } from "./meaning.ts";
import { isName, isSameWord } from "./tokens.ts";

/** What a match rests on, the surest first. Only the first two prove it. */
const GROUNDS = ["key", "definition", "name", "uses", "note", "doc", "likeness", "position"] as const;
export type Ground = (typeof GROUNDS)[number];

/** Of two definitions that are alike, at least this share of adjacent tokens is common to both. */
const ALIKE = 0.65;
const FEWEST_TOKENS_ALIKE = 14;
const MOST_CANDIDATES = 3;

export interface Match {
  now: Declaration;
  ground: Ground;
}

/** What became of an old declaration. Without a match, `candidates` are the new ones that it may have become. */
export interface Succession {
  match?: Match;
  candidates: Declaration[];
}

export function isProof(ground: Ground | undefined): boolean {
  return ground === "key" || ground === "definition";
}

/** All that speaks for one new declaration as the successor of an old one. */
export interface Evidence {
  now: Declaration;
  /** Whether the base lacked it. */
  isNew: boolean;
  /** Of the old definition: whether no other would be the same by chance, and its number of tokens. */
  isDistinctive: boolean;
  size: number;
  isSameDefinition: boolean;
  /** The same, if the renamed parts inside it need not be proven. */
  isLikeDefinition: boolean;
  likeness: number;
  /** How many updated uses have it in the old one's place, and on how many of their lines only names changed. */
  uses: number;
  pureUses: number;
  isSameName: boolean;
  isSameShape: boolean;
  isSameHome: boolean;
  isSamePackage: boolean;
  isSameDoc: boolean;
  isInNote: boolean;
  isSamePosition: boolean;
  spelling: number;
}

/** A tie is no match, and neither is a name with another meaning. */
export function choose(old: Declaration, evidence: Evidence[]): Succession {
  const ranked = evidence
    .map((entry) => ({ ...entry, ground: isProven(old, entry) ? ("definition" as const) : lesserGround(old, entry) }))
    .filter(
      ({ ground, isSameHome, isSameShape, spelling }) => ground ?? (isSameHome && (isSameShape || spelling > 0.5)),
    )
    .sort((a, b) => compare(rankOf(b), rankOf(a)));
  const [first, second] = ranked;
  const isOpen = first && second && compare(rankOf(first), rankOf(second)) === 0;
  if (!first?.ground || isOpen || changesMeaning(old.name, first.now.name)) {
    return { candidates: ranked.slice(0, MOST_CANDIDATES).map(({ now }) => now) };
  }
  return { match: { now: first.now, ground: first.ground }, candidates: [] };
}

/** The definition is the same, and either says much or is borne out by something else. */
function isProven(old: Declaration, evidence: Evidence): boolean {
  const { isSameName, isSameHome, uses, pureUses } = evidence;
  // Two types can have a like field by chance.
  const isPlaced = isSameHome || old.owner === "";
  // A variable or field that was there before is another place in memory, however alike.
  const isAnother = (old.kind === "var" || old.kind === "field") && !evidence.isNew;
  const isBorneOut = old.embedded || (isSameName && isPlaced) || (uses > 0 && pureUses === uses) || evidence.isSameDoc;
  return (
    evidence.isSameDefinition && (isPlaced || isCallable(old)) && !isAnother && (evidence.isDistinctive || isBorneOut)
  );
}

function lesserGround(old: Declaration, evidence: Evidence): Ground | undefined {
  const { now, isLikeDefinition, isSameName, isSameHome, isSameShape, likeness, spelling } = evidence;
  // Of a field that has another name and another type, nothing is left.
  if (old.kind === "field" && !isSameName && !isSameShape && !areAkin(old.type, now.type)) return undefined;
  const isAkin = isSameShape || likeness >= ALIKE / 2;
  if (isSameName && (isSameHome || (evidence.isNew && isAkin))) return "name";
  if (evidence.uses > 0 && (isAkin || isLikeDefinition || (isSameHome && (evidence.pureUses > 0 || spelling > 0))))
    return "uses";
  if (evidence.isInNote) return "note";
  // The methods of unrelated types are often alike.
  if (old.owner !== "" && now.owner !== "" && !isSameHome) return undefined;
  if (evidence.isSameDoc) return "doc";
  const saysEnough = evidence.size >= FEWEST_TOKENS_ALIKE || (old.kind === "type" && spelling > 0);
  if ((isLikeDefinition && evidence.isDistinctive) || (likeness >= ALIKE && saysEnough)) return "likeness";
  const isInPlace = evidence.isSamePosition || (old.kind === "const" && old.type !== "");
  return isInPlace && isLikeDefinition && spelling > 0 ? "position" : undefined;
}

/** Whether two types are both predeclared, or differ only in a pointer or a slice. */
function areAkin(a: string, b: string): boolean {
  const [first, second] = [a, b].map((type) => type.replace(/^(\*|\[\])/, ""));
  return first === second || [a, b].every((type) => /^\w+$/.test(type) && !isName(type));
}

export function isSameDoc(was: Declaration, now: Declaration): boolean {
  const [before = [], after = []] = [was, now].map(({ doc, name }) =>
    (doc.match(/\w+/g) ?? []).filter((word) => ![was.name, name].some((own) => isSameWord(own, word))),
  );
  return before.length >= 4 && before.join() === after.join() && !deprecationOf(was);
}

/** The names of code in a deprecation note: "Deprecated: use Mix." */
export function namesInNote(old: Declaration): string[] {
  const words =
    deprecationOf(old)
      ?.replace(/^.*?deprecated/i, "")
      .match(/\w+/g) ?? [];
  return words.filter((word) => isName(word) && !["Use", old.name, old.owner].includes(word));
}

/** The criteria by which candidates are ordered, the most telling first. */
function rankOf(evidence: Evidence & { ground?: Ground }): number[] {
  const { ground, isSameName, pureUses, uses, isSameHome, isSameDoc, likeness, isSamePosition, spelling } = evidence;
  const strength = ground ? GROUNDS.length - GROUNDS.indexOf(ground) : 0;
  const criteria = [
    strength,
    isSameName,
    pureUses,
    uses,
    isSameHome,
    evidence.isSamePackage,
    isSameDoc,
    Math.round(likeness * 10),
    isSamePosition,
  ];
  return [...criteria, spelling].map(Number);
}

function compare(a: number[], b: number[]): number {
  return a.map((value, i) => value - (b[i] ?? 0)).find((difference) => difference !== 0) ?? 0;
}
