const WINDOW = 100;
const BASE = 37n;
const END_OF_FILE = "\uffff";

/**
 * Code scanning's `primaryLocationLineHash` for each line of a file. GitHub's upload action works it out too, and warns
 * of any other value: a polynomial hash, in 64 bits, of the 100 UTF-16 units from the line's start that are no space or
 * tab, and then which line with that hash it is.
 */
export function lineHashes(text: string): string[] {
  const units = text.replace(/\r\n?/g, "\n").replace(/[ \t]/g, "") + END_OF_FILE;
  const starts = [0, ...[...units.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const counts = new Map<bigint, number>();
  return starts.map((start) => {
    let hash = 0n;
    for (let at = start; at < start + WINDOW; at++) {
      hash = BigInt.asUintN(64, hash * BASE + BigInt(units.charCodeAt(at) || 0));
    }
    const count = (counts.get(hash) ?? 0) + 1;
    counts.set(hash, count);
    return `${hash.toString(16)}:${count}`;
  });
}
