import type { Outcome } from "../outcome.ts";

export function formatJson({ report, settingsMistakes, fixed }: Outcome): string {
  const { findings, problems, ...rest } = report;
  return `${JSON.stringify({ findings, problems, ...rest, settingsMistakes, fixed }, undefined, 2)}\n`;
}
