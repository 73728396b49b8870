import { wordsOf } from "./tokens.ts";

/** In each group, one word in the place of another changes what a name means. */
const RIVALS = [
  "enable enabled|disable disabled",
  "allow allowed accept|deny denied forbid reject block",
  "include included|exclude excluded",
  "show shown visible|hide hidden",
  "min minimum lower|max maximum upper",
  "first|last",
  "before|after",
  "next|prev previous last",
  "start begin open|stop end close",
  "add insert|remove delete",
  "inc increment increase raise|dec decrement decrease",
  "read reader|write writer",
  "encode encoder|decode decoder",
  "on|off",
  "left|right",
  "up|down",
  "ns nanos nanoseconds|us micros microseconds|ms millis milliseconds|sec secs seconds|mins minutes|hours|days",
  "bits|bytes|kb kib|mb mib|gb gib",
].map((group) => group.split("|").map((side) => side.split(" ")));

const NEGATIONS = ["no", "not", "non", "skip", "without", "disable", "disabled"];

/** Whether a new name says the opposite of the old one, or has another unit: `Enable` and `Disable`. */
export function changesMeaning(was: string, now: string): boolean {
  const [before, after] = [wordsOf(was), wordsOf(now)];
  const lost = before.filter((word) => !after.includes(word));
  const gained = after.filter((word) => !before.includes(word));
  const isNegation = (word: string): boolean => NEGATIONS.includes(word);
  return lost.some(isNegation) !== gained.some(isNegation) || lost.some((a) => gained.some((b) => areRivals(a, b)));
}

function areRivals(a: string, b: string): boolean {
  if (["un", "in", "dis", "non"].some((prefix) => prefix + a === b || prefix + b === a)) return true;
  return RIVALS.some((sides) => {
    const [first = -1, second = -1] = [a, b].map((word) => sides.findIndex((side) => side.includes(word)));
    return first >= 0 && second >= 0 && first !== second;
  });
}
