/** Thrown where a proof stops. Its message tells the author what to check. */
export class Doubt extends Error {}

export function doubt(sentence: string): never {
  throw new Doubt(sentence);
}

/** Runs a proof, and gives what stopped it. Nothing if it holds. */
export async function doubtOf(proof: () => Promise<unknown>): Promise<string | undefined> {
  try {
    await proof();
    return undefined;
  } catch (error) {
    if (error instanceof Doubt) return error.message;
    throw error;
  }
}

/** Runs a proof whose own doubts would be too detailed to help, and says this in their place. */
export async function doubting(sentence: string, proof: () => Promise<unknown>): Promise<void> {
  if ((await doubtOf(proof)) !== undefined) doubt(sentence);
}

/** Whether a test passes. One that has a doubt does not. */
export async function holds(test: () => Promise<boolean>): Promise<boolean> {
  return (await doubtOf(async () => (await test()) || doubt(""))) === undefined;
}
