import { createInterface } from "node:readline";
import * as z from "zod";
import type { RunningTool } from "../runner/runner.ts";
import type { Span } from "../syntax/span.ts";
import { linkTypes, typeDescription } from "./type-table.ts";

const response = z.object({
  id: z.int(),
  result: z.unknown().optional(),
  types: z.array(typeDescription).default([]),
  error: z.string().optional(),
});

interface Waiting {
  resolve(answer: z.infer<typeof response>): void;
  reject(error: unknown): void;
}

/** Requests to the checker, one JSON line each. Any number may be under way. */
export class Connection {
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;
  /** Why the checker no longer answers. */
  failure?: Error;

  constructor(private readonly checker: RunningTool) {
    // A write fails only once the process has ended, and `ended` gives the better reason.
    checker.input.on("error", () => undefined);
    createInterface({ input: checker.output }).on("line", (line) => this.receive(line));
    void checker.ended.then((reason) => this.fail(reason));
  }

  async request(method: string, params: Record<string, unknown> & { at?: Span }): Promise<unknown> {
    if (this.failure) throw this.failure;
    const id = ++this.lastId;
    const answer = await new Promise<z.infer<typeof response>>((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      this.checker.input.write(`${JSON.stringify({ id, method, params })}\n`);
    });
    if (answer.error !== undefined) throw new Error(`The checker failed on \`${method}\`: ${answer.error}`);
    return linkTypes(answer.result, answer.types, params.at);
  }

  private receive(line: string): void {
    try {
      const answer = response.parse(JSON.parse(line));
      this.waiting.get(answer.id)?.resolve(answer);
      this.waiting.delete(answer.id);
    } catch (cause) {
      this.fail(new Error(`The checker wrote something that is no answer: ${line.slice(0, 200)}`, { cause }));
    }
  }

  private fail(reason: Error): void {
    this.failure ??= reason;
    for (const waiting of this.waiting.values()) waiting.reject(this.failure);
    this.waiting.clear();
  }
}
