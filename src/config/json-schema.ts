import { FIELDS } from "./fields.ts";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

/** What `typemend.schema.json` holds, for editors. */
export function settingsJsonSchema(): object {
  const properties = Object.entries(FIELDS).map(([key, { description, jsonSchema }]): [string, object] => [
    key,
    { description, default: DEFAULT_SETTINGS[key as keyof Settings], ...jsonSchema },
  ]);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "typemend settings",
    type: "object",
    properties: { $schema: { type: "string" }, ...Object.fromEntries(properties) },
    additionalProperties: false,
  };
}
