// 25 families of four, each entity with eight columns, for the cost of start-up.
import { boolean, date, integer, jsonb, numeric, text } from "drizzle-orm/pg-core";
import { createApi, entity } from "kindred-api";
import type { AnyEntity } from "../src/model/declare/declaration.ts";

const entities: AnyEntity[] = [];
for (let n = 0; n < 100; n++) {
  const declared = entity(`kind${n}`, {
    prefix: `k${n}`,
    ...(n % 4 > 0 && { parent: entities.at(-1) }),
    columns: {
      code: text().notNull(),
      name: text().notNull(),
      status: text({ enum: ["open", "closed"] }).default("open"),
      quantity: integer().notNull().default(0),
      price: numeric({ precision: 12, scale: 2 }),
      dueOn: date(),
      urgent: boolean(),
      details: jsonb(),
    },
    unique: ["code"],
    indexes: ["dueOn"],
  });
  entities.push(declared);
}

export default createApi({ domains: { all: entities } });
