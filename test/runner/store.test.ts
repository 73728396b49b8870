import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { Store } from "../../src/runner/store.ts";
import { folderWith } from "./support.ts";
import { randomBytes } from "node:crypto";

const SIZE = 1_000_000;
const minutesAgo = (minutes: number) => new Date(Date.now() - minutes * 60_000);

async function filled(store: Store, name: string, minutesOld: number) {
  const lease = await store.lease(name);
  fs.writeFileSync(path.join(lease.folder, "content"), randomBytes(SIZE));
  fs.utimesSync(lease.folder, minutesAgo(minutesOld), minutesAgo(minutesOld));
  return lease;
}

test("evicts the least recently used folders until the rest fit, but none that is in use", async () => {
  const data = folderWith();
  const store = new Store(data);
  await filled(store, "oldest-but-in-use", 50);
  for (const [name, age] of Object.entries({ "used-again": 40, old: 30, newer: 20, newest: 10 })) {
    await (await filled(store, name, age)).release();
  }
  await (await store.lease("used-again")).release();

  const kept = await new Store(data).evict(3.5 * SIZE);

  expect(fs.readdirSync(path.join(data, "store")).sort()).toEqual(["newest", "oldest-but-in-use", "used-again"]);
  expect(Math.round(kept / SIZE)).toBe(3);
});

test("removes the checkout of a killed job once its lease has lapsed, even within the budget", async () => {
  const data = folderWith();
  const store = new Store(data);
  const { folder } = await store.leaseTemporary();
  await store.evict(Infinity);
  expect(fs.existsSync(folder)).toBe(true);

  const [lease] = fs.readdirSync(path.join(data, "leases"));
  fs.utimesSync(path.join(data, "leases", lease), minutesAgo(5), minutesAgo(5));
  await store.evict(Infinity);
  expect(fs.existsSync(folder)).toBe(false);
});
