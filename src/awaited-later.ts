/** Keeps Node from ending the process if a promise that was started early rejects before anything awaits it. */
export function awaitedLater<Result>(promise: Promise<Result>): Promise<Result> {
  promise.catch(() => undefined);
  return promise;
}
