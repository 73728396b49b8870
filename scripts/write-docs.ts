// Writes the rule pages and the settings schema.
import fs from "node:fs";
import { generatedDocs, RULE_PAGES } from "./generated-docs.ts";

const files = await generatedDocs();
fs.rmSync(RULE_PAGES, { recursive: true, force: true });
fs.mkdirSync(RULE_PAGES, { recursive: true });
for (const [file, text] of files) fs.writeFileSync(file, text);
