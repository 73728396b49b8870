import type { Stage } from "../../review/scope/request.ts";

const TICK_MS = 1000;
const ERASE_LINE = "\r\u001b[K";

export type Step = Stage | "fetch" | "compile" | "post";

const ACTIVITIES: Record<Step, string> = {
  fetch: "Fetching the pull request",
  compile: "Compiling the checker, on first use only",
  scope: "Finding the packages",
  download: "Downloading modules",
  "type-check": "Type-checking",
  rules: "Verifying fixes",
  flow: "Following values",
  blame: "Comparing with the base",
  build: "Running go build",
  post: "Posting the review",
};

/** One line on a terminal that says what is going on, once the work has taken a second. Elsewhere it is silent. */
export class Progress {
  activity = "";
  private readonly startedAt = Date.now();
  private timer?: NodeJS.Timeout;
  private isDrawn = false;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, "isTTY" | "write"> | undefined,
    private readonly env = process.env,
  ) {}

  readonly show = (step: Step): void => {
    this.activity = ACTIVITIES[step];
    if (!this.stream?.isTTY || this.env.TERM === "dumb") return;
    this.timer ??= setInterval(() => this.draw(), TICK_MS).unref();
    if (this.isDrawn) this.draw();
  };

  /** Makes way for other output, until the next `show`. */
  hide(): void {
    clearInterval(this.timer);
    if (this.isDrawn) this.stream?.write(ERASE_LINE);
    this.timer = undefined;
    this.isDrawn = false;
  }

  private draw(): void {
    this.stream?.write(`${ERASE_LINE}${this.activity}… ${Math.round((Date.now() - this.startedAt) / 1000)} s`);
    this.isDrawn = true;
  }
}
