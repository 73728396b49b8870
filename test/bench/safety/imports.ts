/** Import paths by package name. */
export type Packages = Record<string, string>;

export const COMMON_PACKAGES: Packages = {
  ...Object.fromEntries(
    ["context", "errors", "fmt", "math", "slices", "strconv", "strings", "sync", "time"].map((name) => [name, name]),
  ),
  atomic: "sync/atomic",
  json: "encoding/json",
  trace: "example.com/trace",
};

function uses(code: string, name: string): boolean {
  return new RegExp(`(?<![\\w.])${name}\\.[A-Z]`).test(code);
}

/** The import declaration that this code needs, or nothing. */
export function importsFor(code: string, packages: Packages): string {
  const needed = Object.entries(packages).filter(([name]) => uses(code, name));
  const lines = needed.map(([, path]) => `\t"${path}"\n`).sort();
  return lines.length > 0 ? `import (\n${lines.join("")})\n\n` : "";
}

/** The file with exactly those of `packages` imported that it uses. Its other imports stay. */
export function withTidyImports(file: string, packages: Packages): string {
  const bare = Object.values(packages)
    .reduce((text, path) => text.replace(new RegExp(`^(import )?\\s*"${path}"\n`, "m"), ""), file)
    .replace(/^import \(\s*\)\n+/m, "");
  return bare.replace(/^package \w+\n\n/m, (clause) => clause + importsFor(bare, packages));
}
