import { type Call, found } from "../http.ts";

/** The repository that a call names, once the caller has shown the permission. */
export function repositoryOf({ github, caller, params }: Call, permission: string, level: "read" | "write" = "read") {
  const repository = found(github.repositories.get(`${params.owner}/${params.repo}`));
  repository.authorize(caller, permission, level);
  return repository;
}

export function pullOf(call: Call, level: "read" | "write" = "read") {
  return found(repositoryOf(call, "pull_requests", level).pulls[Number(call.params.pull) - 1]);
}
