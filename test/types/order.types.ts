import { integer, text } from "drizzle-orm/pg-core";
import { entity, type Row } from "kindred-api";
import type * as v from "valibot";

const shelf = entity("shelf", { prefix: "shf", columns: {} });
const book = entity("book", { prefix: "bok", parent: shelf, columns: { title: text().notNull() }, ordered: true });
const note = entity("note", { prefix: "not", parent: shelf, columns: {} });

export const positionOf = (row: Row<typeof book>): number => row.position;
export const column = book.table.position;
export const inputs: v.InferOutput<typeof book.schemas.create>[] = [{ title: "A" }, { title: "B", position: 1 }];

// @ts-expect-error Only an ordered kind has a position.
export const missing = (row: Row<typeof note>): number => row.position;
// @ts-expect-error A list belongs to a parent.
entity("root", { prefix: "roo", columns: {}, ordered: true });
// @ts-expect-error The column is added.
entity("page", { prefix: "pag", parent: book, columns: { position: integer() }, ordered: true });
