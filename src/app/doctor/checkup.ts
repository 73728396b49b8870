/** One thing that `typemend doctor` looked at. The wording is plain text with code in backticks. */
export interface Checkup {
  name: string;
  status: "ok" | "warning" | "failed" | "skipped";
  detail: string;
  remedy?: string;
}
