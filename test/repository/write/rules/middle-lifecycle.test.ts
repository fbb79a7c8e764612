import { beforeAll, expect, test } from "vitest";
import { newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";
import { conflict, refused, succeeding } from "../outcomes.ts";

// A journal holds entries, which have the lifecycle. An entry holds lines, and a line remarks.

const stack = useStack("ledger");
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
});

async function newJournal() {
  const lines = [{ amount: 5, remarks: [{ name: "Kept" }] }, { amount: 0 }];
  const journal = await acme.create("/books/journals", {
    name: "Sales",
    entries: ["Posted", "Open"].map((name) => ({ name, lines })),
  });
  const [posted, open] = journal.entries.map(({ id, lines: [line, binned] }) => ({
    journal: journal.id,
    entry: id,
    line: line.id,
    binned: binned.id,
    remark: line.remarks[0].id,
  }));
  await succeeding(acme.delete(`/books/journals/${journal.id}/lines?amount=0`));
  await succeeding(acme.post(`/books/entries/${posted.entry}/post`));
  return { posted, open };
}

const send = (ids, method, path, body) =>
  acme.send(method, `/books/${path.replace(/@(\w+)/g, (_, name) => ids[name])}`, body);

test.each([
  ["POST", "entries/@entry/lines", {}],
  ["PATCH", "lines/@line", { amount: 6 }],
  ["POST", "lines/@binned/restore"],
  ["POST", "lines/@line/remarks", { name: "Late" }],
  ["PUT", "remarks/@remark", { name: "Changed" }],
  ["PATCH", "entries/@entry/remarks?name=Kept", { name: "Changed" }],
  ["DELETE", "remarks/@remark"],
  ["DELETE", "entries/@entry"],
  ["DELETE", "entries/@entry?purge=true"],
  ["DELETE", "entries?id=@entry"],
])("%s /%s is refused for a posted entry, and not for the open one beside it", async (...request) => {
  const { posted, open } = await newJournal();
  expect(await refused(stack, acme, () => send(posted, ...request))).toEqual(conflict("invalid_state"));
  await succeeding(send(open, ...request));
});

test.each(["journals/@journal", "journals/@journal?purge=true", "journals/@journal/remarks?name=Kept"])(
  "DELETE /%s is refused whole until the posted entry is reopened",
  async (path) => {
    const { posted } = await newJournal();
    expect(await refused(stack, acme, () => send(posted, "DELETE", path))).toEqual(conflict("invalid_state"));
    await succeeding(send(posted, "POST", "entries/@entry/reopen"));
    await succeeding(send(posted, "DELETE", path));
  },
);

test("a posted entry's memo and journal can still change", async () => {
  const { posted } = await newJournal();
  expect(await succeeding(send(posted, "PATCH", "entries/@entry", { memo: "Checked" }))).toMatchObject({
    actions: ["reopen"],
  });
  await succeeding(send(posted, "PATCH", "journals/@journal", { name: "Old sales" }));
});
