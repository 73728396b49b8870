import { allows, type Installation } from "../app.ts";
import { type Call, found, page, Refusal, type Routes } from "../http.ts";
import type { Delivery } from "../webhooks.ts";

export const APP_ROUTES: Routes = {
  "GET /app": (call) => {
    const { id, slug, permissions, events } = appOf(call);
    return { body: { id, slug, name: slug, permissions, events, html_url: `${call.github.url}/apps/${slug}` } };
  },

  "POST /app-manifests/{code}/conversions": ({ github, params }) => {
    if (!github.app.manifestCodes.delete(params.code)) throw new Refusal(404, "Not Found");
    const { id, slug, privateKey: pem } = github.app;
    const secrets = { pem, webhook_secret: github.webhooks.secret, client_id: "client", client_secret: "unused" };
    return { status: 201, body: { id, slug, html_url: `${github.url}/apps/${slug}`, ...secrets } };
  },

  "GET /app/hook/config": (call) => {
    appOf(call);
    return { body: { url: call.github.webhooks.url, content_type: "json", insecure_ssl: "0", secret: "********" } };
  },

  "GET /app/installations/{id}": (call) => ({ body: installationJson(call, installationOf(call)) }),

  "GET /app/installations": (call) =>
    page(
      call.url,
      [...appOf(call).installations.values()].map((installation) => installationJson(call, installation)),
    ),

  "POST /app/installations/{id}/access_tokens": (call) => {
    const installation = installationOf(call);
    if (installation.isSuspended) throw new Refusal(403, "This installation has been suspended");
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

  "GET /app/hook/deliveries/{id}": (call) => {
    const delivery = deliveryOf(call);
    return { body: { ...deliveryJson(delivery), request: { payload: delivery.payload } } };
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

function installationJson({ github }: Call, { id, account, permissions, isSuspended }: Installation) {
  const app = { app_id: github.app.id, app_slug: github.app.slug };
  return {
    id,
    ...app,
    account: { login: account },
    permissions,
    suspended_at: isSuspended ? "2026-01-01T00:00:00Z" : null,
  };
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
