import { expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { beginSql, succeeding } from "./outcomes.ts";

const stack = useStack("office");

test.each([
  ["patch", { name: "Changed" }],
  ["delete", undefined],
])("a final memo that comes to match after a %s by filter was checked is left alone", async (method, body) => {
  const acme = await newTenant(stack, "acme");
  const [anns, bobs] = await acme.create("/office/shelves", [{ owner: "ann" }, { owner: "bob" }]);
  const { memos } = await acme.create("/office/teams", {
    memos: [{ shelfId: anns.id }, { shelfId: bobs.id, status: "final" }],
  });
  const script = await beginSql(stack, acme);
  // This lets the rows be checked, and holds up their change.
  await script.query("lock table memos in share mode");
  const writing = acme[method]("/office/memos?shelf.owner=ann", body);
  await script.holdsUpAnother();
  await script.query("update shelves set owner = 'ann'");
  await script.commit();
  expect(await succeeding(writing)).toEqual({ count: 1 });
  expect(await acme.read(`/office/memos/${memos[1].id}`)).toEqual(memos[1]);
});
