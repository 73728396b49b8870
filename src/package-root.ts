import { fileURLToPath } from "node:url";

/** The folder with `package.json`. It is one level up both from here and from the flat bundle in `dist/`. */
export const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));
