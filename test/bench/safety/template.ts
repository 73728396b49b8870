// A template is Go text that holds three versions of a program: the base, the head of the pull request, and the right repair.
// It also has three placeholders:
//   §  the program's own word, which ends every top-level name
//   ¤  the same with the number of the use, for a top-level name that belongs to one use
//   @  before a declared name: `lib.` where the use is in another package, and otherwise nothing

export type Version = "base" | "head" | "right";

/** A range of the head's text, and what the right repair has in its place. */
export interface Gap {
  start: number;
  end: number;
  text: string;
}

const VARIANTS = /«([^«¦»]*)¦([^«¦»]*)¦([^«¦»]*)»/g;

function variants(base: string, head: string, right: string): string {
  if (`${base}${head}${right}`.includes("«")) throw new Error(`variants do not nest: ${head}`);
  return `«${base}¦${head}¦${right}»`;
}

/** What the pull request changed on purpose. */
export function changed(before: string, after: string): string {
  return variants(before, after, after);
}

/** What the pull request should have changed, and left behind. */
export function stale(before: string, right: string): string {
  return variants(before, before, right);
}

/** What the pull request got wrong. */
export function slip(wrong: string, right: string): string {
  return variants(right, wrong, right);
}

/** A slip that leaves out the call or conversion `outer`, whose other arguments are `rest`. */
export function lacks(outer: string, inner: string, rest = ""): string {
  return slip("", `${outer}(`) + inner + slip("", `${rest})`);
}

/** The template of a use that the pull request did update. */
export function updated(template: string): string {
  return template.replace(VARIANTS, "«$1¦$3¦$3»");
}

export function render(template: string, version: Version): string {
  return template.replace(VARIANTS, { base: "$1", head: "$2", right: "$3" }[version]);
}

/** The gaps of a template whose text starts at `offset` in its file. */
export function gapsOf(template: string, offset: number): Gap[] {
  return [...template.matchAll(VARIANTS)]
    .filter(([, , head, right]) => head !== right)
    .map(({ 2: head = "", 3: text = "", index }) => {
      const start = offset + render(template.slice(0, index), "head").length;
      return { start, end: start + head.length, text };
    });
}

/** Indents by braces, so that templates need not. */
export function indented(template: string): string {
  let depth = 0;
  const lines = template.split("\n").map((raw) => {
    const line = raw.trim();
    if (line.startsWith("}")) depth = Math.max(0, depth - 1);
    const tabs = /^(case |default:)/.test(line) ? Math.max(0, depth - 1) : depth;
    if (line.endsWith("{")) depth++;
    return line && "\t".repeat(tabs) + line;
  });
  return `${lines.join("\n").trim()}\n`;
}
