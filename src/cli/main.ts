import { CommanderError } from "commander";
import { Failure, messageOf } from "../failure.ts";
import { EXIT_CLEAN, EXIT_NOT_ANALYSED } from "./outcome.ts";
import { runProgram } from "./program.ts";
import { Interrupted } from "./session.ts";
import { lookOf, paragraph } from "./terminal/look.ts";

/** Runs a command line and gives its exit status. */
export async function main(argv: string[]): Promise<number> {
  let hasComplained = false;
  function complain(error: unknown): number {
    if (!hasComplained) console.error(paragraph("typemend: ", describe(error), lookOf(process.stderr)).join("\n"));
    hasComplained = true;
    return EXIT_NOT_ANALYSED;
  }
  // Node's own status for a crash is 1, which here would mean that there are findings.
  process.on("uncaughtException", (error) => process.exit(complain(error)));
  process.stdout.on("error", ignoreClosedPipe);

  try {
    return await runProgram(argv.slice(2));
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_CLEAN : EXIT_NOT_ANALYSED;
    return error instanceof Interrupted ? error.exitStatus : complain(error);
  }
}

function describe(error: unknown): string {
  if (error instanceof Failure) return error.message;
  return `Stopped by an unexpected error.\n${(error instanceof Error && error.stack) || messageOf(error)}`;
}

/** `typemend review | head` closes the pipe early, which is no failure. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
}
