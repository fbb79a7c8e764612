import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { keyOf } from "../http/outcomes.ts";

export const CSV = { "content-type": "text/csv" };
export const NDJSON = { "content-type": "application/x-ndjson" };

export const ndjson = (...rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join("");

/** A header, and a line for each number below `count`. */
export const csvOf = (header, count, lineAt) =>
  [header, ...Array.from({ length: count }, (_, at) => lineAt(at))].join("\n");

export function importFile(client, collection, file, query = {}, headers = CSV) {
  return client.post(`${collection}/import?${new URLSearchParams(query)}`, file, headers);
}

/** Gives the counts of an import that must succeed. */
export async function imported(...request) {
  const { status, text, body } = await importFile(...request);
  expect(status, text).toBe(200);
  return body;
}

export async function exported(client, collection, query = {}) {
  const { status, text } = await client.get(`${collection}/export`, query);
  expect(status, text).toBe(200);
  return text;
}

/** A club whose players are a megabyte each. */
export async function createLargePlayers(stack, tenant, count) {
  const { id } = await tenant.create("/go/clubs", { name: "Large" });
  const insert = `
    insert into players (tenant_id, parent_id, id, name, rank, profile)
    select $1, $2, at, 'Large', '1d', to_jsonb(repeat('x', 1000000)) from generate_series(1, $3) at`;
  await queryOnce(stack.ownerUrl, insert, [keyOf(tenant.id), keyOf(id), count]);
}

/** As a reader that knows nothing of Kindred sees it. */
export const csvRows = (text) => parse(text, { columns: true });

export const ndjsonRows = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** A problem's status, and the line and column of each error. */
export function flawsOf({ status, body }) {
  return [status, ...(body.errors ?? []).map(({ line, column }) => (column ? `${line} ${column}` : `${line}`))];
}

export const withoutStamps = ({ id, version, createdAt, createdBy, updatedAt, updatedBy, ...values }) => values;
