import { testChanges } from "./changes.ts";

testChanges(new URL("repository.changes", import.meta.url));
