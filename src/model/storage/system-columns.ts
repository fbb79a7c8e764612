import { sql } from "drizzle-orm";
import { bigint, boolean, integer, text, timestamp } from "drizzle-orm/pg-core";
import { idColumn } from "../declare/ref.ts";
import { encodeId } from "./id.ts";
import { newKey } from "./new-key.ts";

// These return Drizzle's inferred builder types, from which the type of `entity.table` is made.

const key = () => bigint({ mode: "bigint" });
const stamp = () => timestamp({ withTimezone: true, precision: 3 });

export function keyColumns<Prefix extends string>(prefix: Prefix) {
  return {
    tenantId: key().notNull().default(sql`kindred.tenant()`),
    id: idColumn(() => prefix)
      .notNull()
      .$defaultFn(() => encodeId(prefix, newKey())),
  };
}

export function ancestorColumn<Prefix extends string>(prefix: Prefix) {
  return idColumn(() => prefix).notNull();
}

/** The `kindred.stamp` trigger keeps these true on every update, whoever wrote the SQL. */
export function stampColumns() {
  return {
    version: integer().notNull().default(1),
    createdAt: stamp().notNull().default(sql`statement_timestamp()`),
    createdBy: text().notNull().default(sql`kindred.actor()`),
    updatedAt: stamp().notNull().default(sql`statement_timestamp()`),
    updatedBy: text().notNull().default(sql`kindred.actor()`),
    deletedAt: stamp(),
    deletedBy: text(),
    /** The deletion mark: the key of the entity whose delete took this row. */
    deletedWith: key(),
    /** True, or null once deleted: a foreign key that includes it binds live rows only. */
    live: boolean().default(true),
  };
}

export const STAMPS = [
  "version",
  "createdAt",
  "createdBy",
  "updatedAt",
  "updatedBy",
  "deletedAt",
  "deletedBy",
] as const;

export const SYSTEM_NAMES: readonly string[] = [
  "tenantId",
  "id",
  "parentId",
  "rootId",
  ...STAMPS,
  "deletedWith",
  "live",
];
