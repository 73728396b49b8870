import { testTables } from "../../support/snippets/test-tables.ts";

testTables("gate");
