/** A rule's page under the folder that `TYPEMEND_DOCS_URL` names. Without one, point to `typemend explain RULE`. */
export function ruleUrl(rule: string, baseUrl = process.env.TYPEMEND_DOCS_URL): string | undefined {
  return baseUrl ? `${baseUrl.replace(/\/+$/, "")}/${rule}.md` : undefined;
}
