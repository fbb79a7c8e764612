import { strictEqual } from "node:assert";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { WebSocket } from "ws";
import { figure, report } from "../report.ts";
import type { Rig } from "../rig.ts";

const MODELS = { "The reference app": "src/app/worker.ts", "150 entities": "bench/large-model.ts" };

/** The operator's document is the largest. Memory is the isolate's heap and buffers, garbage included. */
export async function measureDocument(rig: Rig): Promise<void> {
  const ADMIN_TOKEN = randomUUID();
  const [database, gateway] = [await rig.database("document"), await rig.gateway(0)];
  const rows: string[][] = [];
  for (const [name, entry] of Object.entries(MODELS)) {
    const script = name === "The reference app" ? rig.kindred : await rig.bundle(entry);
    const worker = await rig.inspectedWorker(database, gateway, { ADMIN_TOKEN }, script);
    const inspector = new WebSocket(worker.inspector);
    await once(inspector, "open");
    const before = await megabytesOf(inspector);
    const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
    const response = await fetch(`${worker.origin}/api/v1/openapi.json`, { headers });
    strictEqual(response.status, 200);
    const { byteLength } = await response.arrayBuffer();
    rows.push([name, figure(byteLength / 1e6, 2), figure(before), figure(await megabytesOf(inspector))]);
    inspector.close();
  }
  report("The OpenAPI document", ["", "MB", "Memory before, MB", "Memory after, MB"], rows);
}

async function megabytesOf(inspector: WebSocket): Promise<number> {
  for (;;) {
    inspector.send(JSON.stringify({ id: 1, method: "Runtime.getHeapUsage" }));
    const { result } = JSON.parse(String((await once(inspector, "message"))[0]));
    if (result) return (result.usedSize + result.backingStorageSize) / 1e6;
  }
}
