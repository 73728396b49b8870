import { testChanges } from "./changes.ts";

testChanges(new URL("dependencies.changes", import.meta.url));
