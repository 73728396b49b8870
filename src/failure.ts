/** Something that the user or the operator can put right. The message names the cause and the remedy. */
export class Failure extends Error {
  override readonly name: string = "Failure";
}

export function messageOf(error: unknown): string {
  return typeof error === "object" && error !== null && "message" in error ? String(error.message) : String(error);
}
