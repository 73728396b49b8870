const PACKAGES = [
  "bytes", "container/heap", "container/list", "context", "crypto/ecdsa", "crypto/ed25519", "crypto/rsa", "crypto/x509",
  "encoding/binary", "encoding/json", "errors", "fmt", "io", "maps", "net", "net/http", "os", "reflect", "strings", "sync", "sync/atomic", "testing", "time",
];

/** Adds the imports of the standard packages that a snippet uses. */
export function withImports(code: string): string {
  const used = PACKAGES.filter((path) => new RegExp(`(?<![\\w.])${path.split("/").at(-1)}\\.[A-Z]`).test(code));
  const block = used.length > 0 ? `import (\n${used.map((path) => `\t"${path}"\n`).join("")})\n\n` : "";
  return code.replace(/^\n?(package \w+\n\n?)?/, (_, clause = "") => clause + block);
}
