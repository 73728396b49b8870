// Reviewed source reaches GitHub through these functions only, so that it stays text.

const CODE_SPAN = /(?<!`)(`+)(?!`)([^]*?[^`])\1(?!`)/g;
const MAX_PROSE = 1500;
const MOST_LINES_IN_SIGHT = 10;
/** Invisible, and enough to keep GitHub from reading a mention or an issue's number. */
const ZERO_WIDTH_SPACE = "&#8203;";

/** Plain text with code in backticks, as Markdown on one line. */
export function prose(text: string, maxLength = MAX_PROSE): string {
  const source = shorten(text, maxLength).trim();
  let [markdown, done] = ["", 0];
  for (const { 0: span, 2: inside = "", index } of source.matchAll(CODE_SPAN)) {
    markdown += escape(source.slice(done, index)) + code(inside.replace(/^ (.*\S.*) $/, "$1"));
    done = index + span.length;
  }
  return (markdown + escape(source.slice(done))).replace(/^(\d*)([-+=.)])/, "$1\\$2");
}

/** Takes back what `prose` did, for a place that shows no Markdown. */
export function plainText(markdown: string): string {
  return markdown
    .replaceAll(ZERO_WIDTH_SPACE, "")
    .replaceAll("<br>", "\n")
    .replace(
      /\\([\\*_[\]~$])|&#(\d+);/g,
      (_, sign?: string, number?: string) => sign ?? String.fromCharCode(Number(number)),
    );
}

export function code(text: string): string {
  const oneLine = text.replace(/\s*[\r\n]\s*/g, " ");
  const fence = fenceFor(oneLine, 1);
  const padding = oneLine.includes("`") ? " " : "";
  return `${fence}${padding}${oneLine}${padding}${fence}`;
}

/** No line can close the fence, since it is longer than any run of backticks inside. */
export function fenced(language: string, lines: readonly string[]): string {
  const fence = fenceFor(lines.join("\n"), 3);
  return [fence + language, ...lines, fence].join("\n");
}

export function folded(label: string, markdown: string): string {
  return markdown && `<details><summary>${label}</summary>\n\n${markdown}\n\n</details>`;
}

export function foldedIfLong(label: string, markdown: string): string {
  return markdown.split("\n").length > MOST_LINES_IN_SIGHT ? folded(label, markdown) : markdown;
}

/** A pipe ends a cell even inside a code span. */
export function tableRow(cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** Joins as many whole parts as fit in `maxBytes`, and says how many more there are. */
export function fitted(parts: readonly string[], maxBytes: number, separator = "\n"): string {
  let bytes = 0;
  const kept = parts.filter((part) => (bytes += Buffer.byteLength(part + separator)) <= maxBytes);
  return paragraphs(kept.join(separator), kept.length < parts.length && `…and ${parts.length - kept.length} more.`);
}

export function shorten(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

function escape(text: string): string {
  return text
    .replace(/[\\*_[\]~$]/g, "\\$&")
    .replace(/[&<>`@#]/g, (sign) => ("@#".includes(sign) ? sign + ZERO_WIDTH_SPACE : `&#${sign.charCodeAt(0)};`))
    .replace(/\s*[\r\n]\s*/g, "<br>");
}

function fenceFor(text: string, shortest: number): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  return "`".repeat(Math.max(shortest, longestRun + 1));
}
