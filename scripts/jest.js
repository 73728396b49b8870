// Jest's own launcher cannot be given the Node flag that its ESM support needs.
import { run } from "jest";

await run();
