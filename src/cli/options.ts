import type { FormatName } from "./formats/index.ts";

export interface ReviewOptions {
  base?: string;
  all?: boolean;
  format: FormatName;
  build: boolean;
  fix?: boolean;
  unsafe?: boolean;
  pr?: string;
  post?: boolean;
}
