import fs from "node:fs";

interface ProcessStatus {
  id: number;
  parent: number;
  bytes: number;
}

/** The memory that these processes and all their descendants hold, in bytes. Without Linux's `/proc` it is 0. */
export function memoryOfTrees(roots: ReadonlySet<number>): number {
  if (roots.size === 0 || process.platform !== "linux") return 0;
  const all = fs.readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) ? statusOf(Number(name)) : []));
  const family = new Set(all.filter(({ id }) => roots.has(id)));
  let total = 0;
  for (const { id, bytes } of family) {
    total += bytes;
    for (const other of all) if (other.parent === id) family.add(other);
  }
  return total;
}

function statusOf(id: number): ProcessStatus[] {
  try {
    const status = fs.readFileSync(`/proc/${id}/status`, "latin1");
    // Mapped files are left out: the kernel can drop them, and the compilers share them.
    const kilobytes = field(status, "RssAnon") + field(status, "RssShmem") + field(status, "VmSwap");
    return [{ id, parent: field(status, "PPid"), bytes: kilobytes * 1024 }];
  } catch {
    return []; // It has just ended.
  }
}

function field(status: string, name: string): number {
  return Number(new RegExp(`^${name}:\\s+(\\d+)`, "m").exec(status)?.[1] ?? 0);
}
