const TAB = "    ";

/** One line of reviewed text, which must not move the cursor, recolour the terminal or reorder what it shows. */
export function printable(line: string): string {
  return line
    .replaceAll("\ufeff", "")
    .replaceAll("\t", TAB)
    .replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd");
}
