import { strictEqual } from "node:assert";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { createApiClient } from "../../src/cli/api-client.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { packedFiles } from "../packed-files.ts";
import { figure, report } from "../report.ts";
import type { Rig } from "../rig.ts";
import { csvOf, download, newShop, ordersFile, upload } from "../shop.ts";

/** Asks the isolate again and again for its heap and its buffers, garbage included, and gives the most in MB. */
async function peakDuring(inspector: WebSocket, work: () => Promise<unknown>): Promise<number> {
  let [peak, isDone] = [0, false];
  const sampling = (async () => {
    while (!isDone) {
      inspector.send(JSON.stringify({ id: 1, method: "Runtime.getHeapUsage" }));
      const { result } = JSON.parse(String((await once(inspector, "message"))[0]));
      if (result) peak = Math.max(peak, (result.usedSize + result.backingStorageSize) / 1e6);
      await sleep(20);
    }
  })();
  await work().finally(() => {
    isDone = true;
  });
  await sampling;
  return peak;
}

export async function measureMemory(rig: Rig): Promise<void> {
  const ADMIN_TOKEN = randomUUID();
  const worker = await rig.inspectedWorker(await rig.database("memory"), await rig.gateway(0), { ADMIN_TOKEN });
  const inspector = new WebSocket(worker.inspector);
  await once(inspector, "open");
  const rows: string[][] = [];
  const watch = async (what: string, work: () => Promise<unknown>): Promise<void> => {
    const start = performance.now();
    const peak = await peakDuring(inspector, work);
    rows.push([what, figure((performance.now() - start) / 1_000, 1), figure(peak)]);
  };
  try {
    await watchFiles(worker.origin, ADMIN_TOKEN, watch);
  } finally {
    inspector.close();
    report("The largest files, in one run that the sampling slows", ["", "Seconds", "Peak MB"], rows);
  }
}

async function watchFiles(
  origin: string,
  adminToken: string,
  watch: (what: string, work: () => Promise<unknown>) => Promise<void>,
): Promise<void> {
  const operator = createApiClient(new URL(origin), adminToken);
  const [shop, other] = [await newShop(origin, adminToken), await newShop(origin, adminToken)];
  const largest = Buffer.from(
    ordersFile(LIMITS.importRows, "für die Bäckerei an der Straße ".repeat(4).slice(0, 105)),
    "latin1",
  );
  const size = `${(largest.length / 2 ** 20).toFixed(1)} MiB`;
  await watch(`Import 100,000 orders, ${size} of Windows-1252`, () => upload(shop, "/orders/import", largest));
  // One character beyond Latin-1 doubles the memory that a text takes.
  const profile = `→${"x".repeat(LIMITS.bodyBytes - 100)}`;
  const { id } = await other.json<{ id: string }>("POST", "/../go/clubs", { name: "Club" });
  const widest = csvOf("name,rank,profile", 3, () => `Player,1d,${profile}`);
  await watch("Import 3 rows of 5 MiB", () => upload(other, `/../go/clubs/${id}/players/import`, widest));
  await watch("Export those 3 rows", () => download(other, "/../go/players/export"));
  await watch("Export the 100,000 orders as CSV", () => download(shop, "/orders/export"));
  await watch("Export the 100,000 orders as xlsx", () => download(shop, "/orders/export?format=xlsx"));
  for (const [what, make, status] of packedFiles(largest)) {
    const [tenant, file] = [await newShop(origin, adminToken), await make()];
    await watch(what, async () => {
      const answered = await upload(tenant, "/orders/import", file, "application/octet-stream").then(
        () => 200,
        ({ cause }) => cause?.status,
      );
      strictEqual(answered, status);
    });
  }
  let archive: Uint8Array = new Uint8Array();
  await watch("Export their tenant", async () => {
    archive = await download(operator, `/admin/tenants/${shop.id}/export`);
  });
  await operator.json("DELETE", `/admin/tenants/${shop.id}`);
  await watch(`Import that tenant, ${Math.round(archive.length / 1e6)} MB`, () =>
    upload(operator, "/admin/tenants/import", archive, "application/x-ndjson"),
  );
}
