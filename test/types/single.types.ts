import { date, integer, text } from "drizzle-orm/pg-core";
import { entity, type Store } from "kindred-api";
import type { Client } from "kindred-api/client";
import { expectTypeOf } from "vitest";
import { holiday, room, setting } from "../support/models/hotel/schema.ts";
import type { api } from "../support/models/hotel/worker.ts";

export async function inCode(store: Store<typeof api>) {
  const settings = store.repo(setting);
  expectTypeOf((await settings.get({ include: ["holidays"] })).holidays[0]?.name).toEqualTypeOf<string | undefined>();
  expectTypeOf((await settings.update({ nights: 2 }, { ifVersion: 1 })).currency).toEqualTypeOf<string>();
  expectTypeOf(await settings.queries.summary()).toEqualTypeOf<string>();
  expectTypeOf<keyof typeof settings>().toEqualTypeOf<
    "get" | "history" | "replace" | "update" | "increment" | "act" | "related" | "commands" | "queries"
  >();
  await store.repo(holiday).under(setting.singleId).create({ name: "Easter" });
  await store.batch((repo) => [repo(setting).act("close"), repo(setting).commands.convert({ currency: "NOK" })]);
  // @ts-expect-error: there is no such field.
  await settings.update({ colour: "red" });
  // @ts-expect-error: only a single kind has it.
  await store.repo(room).get();
}

export async function overHttp(client: Client<typeof api>) {
  expectTypeOf((await client.hotel.setting.get()).currency).toEqualTypeOf<string>();
  expectTypeOf<keyof typeof client.hotel.setting>().toEqualTypeOf<
    "get" | "history" | "replace" | "update" | "increment" | "act" | "related" | "commands" | "queries"
  >();
  await client.hotel.setting.history({ limit: 1 });
  await client.batch(({ hotel }) => [hotel.setting.update({ nights: 2 })]);
  // @ts-expect-error: it has no collection.
  client.hotel.settings;
  // @ts-expect-error: the year of a hidden date is hidden.
  (await client.hotel.tickets.findOne())?.year;
}

// @ts-expect-error: Postgres has no value for the name.
entity("one", { prefix: "one", single: true, columns: { name: text().notNull() } });
// @ts-expect-error: a child can't be single.
entity("one", { prefix: "one", single: true, parent: room, columns: {} });

const columns = { number: integer(), year: integer(), day: date(), name: text() };
// @ts-expect-error: the name is no date.
entity("bill", { prefix: "bil", columns, sequences: { number: { year: "year", yearFrom: "name" } } });
