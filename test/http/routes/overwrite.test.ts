import { expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const specimens = useStack("specimens");

test("a patch stores the JSON fields in `overwrite` as they are sent, and refuses any other name", async () => {
  const acme = await newTenant(specimens, "acme");
  const path = `/lab/specimens/${(await acme.create("/lab/specimens", { json: { old: 1 }, integer: 1 })).id}`;
  await acme.patch(`${path}?overwrite=json`, { json: { size: null } });
  expect(await acme.patch(`${path}?overwrite=integer`, { integer: 2 })).toMatchObject({ status: 400 });
  const { json, integer } = await acme.read(path);
  expect([json, integer]).toEqual([{ size: null }, 1]);
});
