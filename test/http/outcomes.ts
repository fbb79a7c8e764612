import { expect } from "vitest";
import { decodeId } from "../../src/model/storage/id.ts";
import type { newTenant } from "../support/client.ts";
import { queryPooled } from "../support/database.ts";

export type Tenant = Awaited<ReturnType<typeof newTenant>>;

/** A well-formed id that nothing has. */
export const unusedId = (prefix) => `${prefix}_7Q2M9XK4T0B3D`;

export const keyOf = (id) => decodeId(id.split("_")[0], id);

export const namesOf = (rows) => rows.map((row) => row.name ?? row.label);

/** What a client acts on in a problem: its status, its code and where the input was wrong. */
export function refusal({ status, headers, body, text }) {
  expect(headers.get("content-type"), text.slice(0, 500)).toBe("application/problem+json");
  return { status, code: body.code, paths: (body.errors ?? []).map((error) => error.path) };
}

export const NOT_FOUND = { status: 404, code: "not_found", paths: [] };
export const UNKNOWN_ROUTE = { status: 404, code: "unknown_route", paths: [] };
export const invalidBody = (...paths) => ({ status: 422, code: "invalid_body", paths });
export const invalidQuery = (...paths) => ({ status: 400, code: "invalid_query", paths });
export const duplicate = (...paths) => ({ status: 409, code: "duplicate", paths });

/** Every row that a tenant has in any table, deleted or not, as the database's owner sees it. */
export async function storedRows(ownerUrl, tenant) {
  const tables = await queryPooled(
    ownerUrl,
    `select attrelid::regclass::text as name from pg_attribute join pg_class on oid = attrelid
     where attname = 'tenant_id' and relkind = 'r'`,
  );
  const selects = tables.map(({ name }) => `select '${name}' || t::text as stored from ${name} t where tenant_id = $1`);
  const rows = await queryPooled(ownerUrl, `${selects.join(" union all ")} order by 1`, [keyOf(tenant.id)]);
  return rows.map((row) => row.stored);
}

/** Sends a request, and checks that it left the tenant's rows as they were. */
export async function writingNothing(stack, tenant, send) {
  const before = await storedRows(stack.ownerUrl, tenant);
  const response = await send();
  expect(await storedRows(stack.ownerUrl, tenant)).toEqual(before);
  return response;
}

/** Follows `next` to the end, and gives the rows of each page. */
export async function pagesOf(client, path, query, cursor = undefined) {
  const pages = [];
  let next = cursor;
  do {
    const page = await client.read(path, { ...query, ...(next && { cursor: next }) });
    pages.push(page.data);
    next = page.next;
    expect(pages.length, "the pages never end").toBeLessThan(100);
  } while (next !== null);
  return pages;
}
