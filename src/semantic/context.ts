import type { Program } from "../checker/program.ts";
import type { SourceFile } from "../syntax/node.ts";
import type { Span } from "../syntax/span.ts";
import type { ChangeModel } from "./change/model.ts";

/** What a rule, and everything that it calls, may ask about the code. */
export interface RuleContext {
  program: Program;
  /** A file of the repository, as `program` sees it. Nothing for one outside it. */
  file(path: string): SourceFile | undefined;
  /** Whether a fix may edit this file: it is the repository's own, and neither generated nor vendored. */
  isEditable(path: string): boolean;
  /** Whether the change under review added or altered any line of this span. Never true when there is no base. */
  isChanged(span: Span): boolean;
  /** The base beside these files. Nothing when there is no base. */
  change?: ChangeModel;
  /** The `go.mod` of the module under review. */
  goMod?: string;
  /** Records why a fix is not offered, if the review was asked to tell. */
  withheld?(at: Span, title: string, reason: string): void;
}
