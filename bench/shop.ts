import { type ApiClient, createApiClient } from "../src/cli/api-client.ts";

// What the parts about files share: a tenant with 100 customers, and CSV files to import into it.

export interface Shop extends ApiClient {
  readonly id: string;
  readonly key: string;
}

export function csvOf(header: string, count: number, line: (at: number) => string): string {
  return [header, ...Array.from({ length: count }, (_, at) => line(at))].join("\r\n");
}

export function ordersFile(count: number, notes = "Leave at the door"): string {
  return csvOf(
    "number,name,customer.code,orderedOn,shipCountry,freight,notes",
    count,
    (at) => `${at},Café order ${at},C${at % 100},2026-01-${10 + (at % 19)},France,${at % 900}.50,"${notes}"`,
  );
}

/** Five items for each order. */
export function itemsFile(count: number): string {
  return csvOf(
    "parent.number,name,quantity,unitPrice",
    count,
    (at) => `${Math.floor(at / 5)},Item ${at},${1 + (at % 9)},9.80`,
  );
}

export async function upload(
  client: ApiClient,
  path: string,
  body: string | Uint8Array,
  type = "text/csv",
): Promise<Record<string, unknown>> {
  const signal = AbortSignal.timeout(600_000);
  const content = { bytes: body, headers: { "content-type": type } };
  return (await client.send({ method: "POST", path, content, signal })).body as Record<string, unknown>;
}

export async function download(client: ApiClient, path: string): Promise<Buffer> {
  const { body } = await client.send({ method: "GET", path, isRaw: true, signal: AbortSignal.timeout(600_000) });
  return Buffer.from(await (body as Response).arrayBuffer());
}

export async function newShop(origin: string, adminToken: string): Promise<Shop> {
  const operator = createApiClient(new URL(origin), adminToken);
  const { id, key } = await operator.json<{ id: string; key: string }>("POST", "/admin/tenants", { name: "Bench" });
  const shop = createApiClient(new URL("/api/v1/sales", origin), key);
  await upload(
    shop,
    "/customers/import",
    csvOf("code,name", 100, (at) => `C${at},Customer ${at}`),
  );
  return { ...shop, id, key };
}
