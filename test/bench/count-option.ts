/** Reads an option that says how much to measure. With nothing to measure a benchmark could not fail. */
export function countOption(name: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${name} takes a whole number from 1 up, not "${text}"`);
  return Number(text);
}
