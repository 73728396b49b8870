import type { Problem, Report } from "../../report/report.ts";
import type { Submodule } from "../../runner/runner.ts";
import type { Change } from "../../semantic/change/change.ts";
import type { ReviewRequest } from "../scope/request.ts";
import type { Selector } from "../scope/selection.ts";
import type { Planner, View } from "../scope/views.ts";
import type { Revision } from "./revision.ts";

/** A review whose scope is known and whose modules are fetched. */
export interface Prepared {
  request: ReviewRequest;
  original: Revision;
  /** Those of `planned` whose modules could be fetched. */
  views: View[];
  planned: View[];
  submodules: Submodule[];
  planner: Planner;
  selector: Selector;
  change?: Change;
  problems: Problem[];
  notChecked: Report["notChecked"];
}
