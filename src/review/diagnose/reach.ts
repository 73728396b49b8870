import type { GoModule } from "../../checker/checker.ts";
import { check, declaresAlike, differsOn, isSelfContained } from "../../checker/checks.ts";
import type { Program } from "../../checker/program.ts";
import type { Revision } from "../load/revision.ts";
import type { View } from "../scope/views.ts";

export interface ReachRequest {
  original: Revision;
  views: View[];
  /** Only a review of a change has one. */
  comparison?: object;
  isExhaustive?: boolean;
}

/**
 * Says which views are worth analysing. Another module or a further target is not even listed unless the change can
 * have a bearing on it, as it is or with the fixes so far. A fix can take away the very thing that reaches there.
 */
export class Reach {
  /** The view that is being checked before its turn. */
  ahead?: View;
  /** The module that the change stays in, as far as the views so far show. */
  private confinedTo?: GoModule;
  private readonly differing = new WeakMap<Program, Promise<boolean[]>>();

  constructor(private readonly request: ReachRequest) {}

  async includes(view: View, repaired: Revision): Promise<boolean> {
    const { views, original, isExhaustive } = this.request;
    if (this.confinedTo && this.confinedTo !== view.module) return false;
    if (!view.host || isExhaustive) return true;
    const further = views.filter(({ host }) => host === view.host);
    for (const revision of new Set([repaired, original])) {
      const host = await revision.program(view.host);
      const answers = this.differing.get(host) ?? differsOn(host, further);
      this.differing.set(host, answers);
      if ((await answers)[further.indexOf(view)] ?? true) return true;
    }
    return false;
  }

  /** Learns from a view whose errors are repaired. The first view is that of a module with a changed file. */
  async note(view: View, repaired: Revision): Promise<void> {
    const { views, original, comparison, isExhaustive } = this.request;
    if (!comparison || isExhaustive || (view !== views[0] && !this.confinedTo)) return;
    const staysInside =
      (await declaresAlike(await original.program(view))) && (await isSelfContained(await repaired.program(view)));
    this.confinedTo = staysInside ? view.module : undefined;
  }

  /** Flow analysis leaves a core idle, so the module's next target is type-checked meanwhile. */
  async checkAhead(current: View, repaired: Revision): Promise<void> {
    const { views, original } = this.request;
    for (const view of views.slice(views.indexOf(current) + 1).filter(({ module }) => module === current.module)) {
      if (!(await this.includes(view, repaired))) continue;
      this.ahead = view;
      await check(await original.program(view));
      return;
    }
  }
}
