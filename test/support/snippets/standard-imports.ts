const STANDARD = `bytes cmp container/heap container/list context crypto/ecdsa crypto/ed25519 crypto/rsa crypto/x509
database/sql database/sql/driver encoding/binary encoding/gob encoding/json encoding/xml errors fmt io io/fs iter log log/slog
maps math math/big net net/http net/url os path/filepath reflect slices sort strconv strings sync sync/atomic testing time
unsafe`.split(/\s+/);

/** The import declaration for the standard packages that some code uses, with a blank line after it. */
export function importsFor(code: string): string {
  const used = STANDARD.filter((path) => new RegExp(`(?<![\\w.])${path.split("/").at(-1)}\\.[A-Z]`).test(code));
  return used.length === 0 ? "" : `import (\n${used.map((path) => `\t"${path}"\n`).join("")})\n\n`;
}

/** Adds those imports, after the package clause if there is one. */
export function withImports(code: string): string {
  return code.replace(/^\n?(package \w+\n\n?)?/, (_, clause = "") => clause + importsFor(code));
}
