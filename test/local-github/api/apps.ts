import { allows, type Installation, MANIFEST } from "../app.ts";
import { type Call, found, page, Refusal, type Routes } from "../http.ts";
import type { Delivery } from "../webhooks.ts";

export const APP_ROUTES: Routes = {
  "GET /app": (call) => {
    const { id, slug } = appOf(call);
    return { body: { id, slug, name: slug, permissions: MANIFEST.default_permissions } };
  },

  "GET /app/installations": (call) =>
    page(
      call.url,
      [...appOf(call).installations.values()].map((installation) => installationJson(call, installation)),
    ),

  "POST /app/installations/{id}/access_tokens": (call) => {
    const installation = installationOf(call);
    const { permissions = installation.permissions, repositories: names, repository_ids: ids } = call.body;
    if (Object.entries<string>(permissions).some(([name, level]) => !allows(installation.permissions, name, level))) {
      throw new Refusal(422, "The permissions requested are not granted to this installation.");
    }
    const chosen = repositoriesOf(call, installation).filter(
      ({ id, name }) => ids?.includes(id) || names?.includes(name),
    );
    if (chosen.length < (ids ?? names ?? []).length) {
      throw new Refusal(422, "There is at least one repository that does not exist or is not accessible.");
    }
    const { app } = call.github;
    const token = app.installationToken(installation, permissions, (ids ?? names) && chosen.map(({ id }) => id));
    const expires_at = new Date(app.tokens.get(token)!.expiresAt!).toISOString();
    return { status: 201, body: { token, expires_at, permissions, repository_selection: "all" } };
  },

  "GET /installation/repositories": (call) => {
    const repositories = repositoriesOf(call, found(call.caller.installation)).map((repository) => repository.json());
    return page(call.url, repositories, { wrappedIn: "repositories" });
  },

  "GET /app/hook/deliveries": (call) => {
    appOf(call);
    const failedOnly = call.url.searchParams.get("status") === "failure";
    const deliveries = call.github.webhooks.deliveries.filter(({ statusCode }) => !failedOnly || statusCode >= 400);
    return page(call.url, deliveries.map(deliveryJson).reverse(), { parameter: "cursor" });
  },

  "POST /app/hook/deliveries/{id}/attempts": (call) => {
    void call.github.webhooks.redeliver(deliveryOf(call));
    return { status: 202, body: {} };
  },
};

function appOf({ github, caller }: Call) {
  if (caller.kind !== "app") throw new Refusal(401, "A JSON web token could not be decoded");
  return github.app;
}

function installationOf(call: Call) {
  return found(appOf(call).installations.get(Number(call.params.id)));
}

function deliveryOf(call: Call) {
  appOf(call);
  return found(call.github.webhooks.deliveries[Number(call.params.id) - 1]);
}

function repositoriesOf({ github }: Call, installation: Installation) {
  return [...github.repositories.values()].filter((repository) => repository.installation === installation);
}

function installationJson({ github }: Call, { id, account, permissions }: Installation) {
  const app = { app_id: github.app.id, app_slug: github.app.slug };
  return { id, ...app, account: { login: account }, permissions, suspended_at: null };
}

function deliveryJson({ id, guid, event, payload, redelivery, deliveredAt, statusCode }: Delivery) {
  const failure = statusCode === 0 ? "failed to connect to host" : `Invalid HTTP Response: ${statusCode}`;
  return {
    id,
    guid,
    event,
    redelivery,
    action: payload.action,
    installation_id: payload.installation.id,
    repository_id: payload.repository?.id ?? null,
    delivered_at: deliveredAt.toISOString(),
    status_code: statusCode,
    status: statusCode >= 200 && statusCode < 300 ? "OK" : failure,
  };
}
