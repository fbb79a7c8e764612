import { entity, ref, type Where } from "kindred-api";
import { createClient } from "kindred-api/client";
import { expectTypeOf } from "vitest";
import { desk, type rental, zone } from "../support/models/estate/schema.ts";
import type api from "../support/models/estate/worker.ts";

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

const [zoneId, deskId] = [zone.newId(), desk.newId()];

export const trees = [
  { id: { under: zoneId }, partOfId: { over: zoneId } } satisfies Where<typeof zone>,
  { zoneId: { under: zoneId } } satisfies Where<typeof desk, typeof api>,
  { desk: { zone: { id: { over: zoneId } } } } satisfies Where<typeof rental, typeof api>,
  // @ts-expect-error Desks form no tree.
  { deskId: { under: deskId } } satisfies Where<typeof rental, typeof api>,
  // @ts-expect-error Nor does a desk's own id take the operator.
  { id: { under: deskId } } satisfies Where<typeof desk, typeof api>,
  // @ts-expect-error The operand is a zone's id.
  { zoneId: { under: deskId } } satisfies Where<typeof desk, typeof api>,
];

// @ts-expect-error A tree refers to its own kind.
entity("shelf", { prefix: "shf", columns: { zoneId: ref(zone, { tree: true }) } });

export async function reports(): Promise<void> {
  const { rentals } = createClient<typeof api>({ url: "https://shop.example", token: "secret" }).estate;
  const { data } = await rentals.aggregate({
    groupBy: ["desk.tags.isSecret", "details.seat.size", "day.month"],
    fill: true,
    having: { "details.seat.size": { gt: 3 } },
    sort: "-desk.tags.isSecret",
  });
  expectTypeOf(data.map(({ group }) => group)).toEqualTypeOf<
    { "desk.tags.isSecret": boolean | null; "details.seat.size": Json; "day.month": string | null }[]
  >();
  // @ts-expect-error Only a group can lead through a many-to-many relation.
  await rentals.aggregate({ sum: ["desk.tags.version"] });
  // @ts-expect-error A rental's desk has other rentals, but that relation is not many-to-many.
  await rentals.aggregate({ groupBy: ["desk.rentals.name"] });
}
