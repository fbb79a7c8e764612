import { expect, test } from "vitest";
import { unusedId } from "../http/outcomes.ts";
import { useStack } from "../support/stack.ts";
import { namesIn, newClient } from "./clients.ts";

const stack = useStack();

test("a file goes in, with a preview first, and comes out in each format", async () => {
  const { orders } = (await newClient(stack)).client.sales;
  const [file, columns] = ["Titel,Fax,number\nTea,1,1\nRice,2,2", { Titel: "name", Fax: null }];
  expect(await orders.import(file, { columns, dryRun: true })).toMatchObject({
    preview: [{ name: "Tea" }, { name: "Rice" }],
  });
  expect(await orders.import(new Blob([file]), { columns })).toEqual({
    created: 2,
    updated: 0,
    unchanged: 0,
    ignored: ["Fax"],
    encoding: "utf-8",
  });
  await expect(orders.import(file, { columns, upsert: [] })).rejects.toMatchObject({ code: "invalid_query" });
  await expect(orders.import("number\n3")).rejects.toMatchObject({ errors: [{ line: 2 }] });
  expect(await (await orders.export({ where: { name: "Tea" }, fields: ["name"] })).text()).toMatch(
    /^id,name\r\nord_\w+,Tea\r\n$/,
  );
  for (const format of ["csv", "ndjson", "xlsx"]) {
    const saved = await (await orders.export({ format })).bytes();
    expect(await orders.import(saved, { upsert: "number" })).toMatchObject({ created: 0, updated: 0, unchanged: 2 });
  }
  await expect(orders.export({ sort: "nothing" })).rejects.toMatchObject({ code: "invalid_query" });
});

test("a refused import names its doubts, its choices and its conflicts, and takes the first two back", async () => {
  const { orders } = (await newClient(stack)).client.sales;
  const refusalOf = (...request) => orders.import(...request).catch((error) => error);
  const doubtful = "name,Freight (cents)\nTea,10\nRice,20\nTotal,30";
  const { code, errors } = await refusalOf(doubtful);
  expect(code).toBe("needs_confirmation");
  expect(await orders.import(doubtful, { accept: errors.map(({ accept }) => accept) })).toMatchObject({ created: 3 });

  const edited = (await (await orders.export()).text()).replace("Tea", "Sencha");
  const [{ parameters }] = (await refusalOf(edited)).errors[0].choices;
  const { changes, unchanged } = await orders.import(edited, { ...parameters, dryRun: true });
  expect([changes, unchanged]).toMatchObject([[{ line: 2, fields: { name: { from: "Tea", to: "Sencha" } } }], 2]);
  await orders.update(changes[0].id, { name: "Matcha" });
  expect(await refusalOf(edited, parameters)).toMatchObject({
    code: "stale_version",
    errors: [{ line: 2, conflict: { field: "name", yours: "Sencha", theirs: "Matcha" } }],
  });
});

test("an import says which encoding it read", async () => {
  const { orders } = (await newClient(stack)).client.sales;
  const { encoding } = await orders.import(Buffer.from("\ufeffname\nCafé", "utf16le"));
  expect([encoding, (await orders.findOne()).name]).toEqual(["utf-16le", "Café"]);
});

test("an import whose answer is lost is made once", async () => {
  const between = async (send, at) => (at === 0 ? send().then(() => Promise.reject(new TypeError("lost"))) : send());
  const { orders } = (await newClient(stack, { between })).client.sales;
  expect([await orders.import("name\nTea"), await orders.count()]).toMatchObject([
    { created: 1, encoding: "utf-8" },
    1,
  ]);
});

test("having takes logic", async () => {
  const { orders } = (await newClient(stack)).client.sales;
  await orders.createMany(["a", "a", "b", "c", " d"].map((name) => ({ name })));
  const having = { name: { nin: ["c", "d"] }, or: [{ count: { gt: 1 } }, { not: { name: "b" } }] };
  const { data } = await orders.aggregate({ groupBy: ["name"], having });
  expect(namesIn(data.map(({ group }) => group))).toEqual([" d", "a"]);
});

test("no URL outgrows 16 KB, whichever method has the long list", async () => {
  const { client, sent } = await newClient(stack);
  const { orders } = client.sales;
  const made = await orders.createMany([{ name: "a", items: [{ name: "Tea" }] }, { name: "b" }, { name: "c" }]);
  const where = { id: { in: [made[0].id, made[1].id, ...Array(998).fill(unusedId("ord"))] } };
  expect(namesIn(await Array.fromAsync(orders.findMany({ where, limit: 1 })))).toEqual(["a", "b"]);
  expect([await orders.count({ where }), (await orders.aggregate({ where })).data[0].count]).toEqual([2, 2]);
  expect(namesIn((await orders.searchByItems({ name: "Tea" }, { where })).data)).toEqual(["a"]);
  const found = await orders.searchByItems.export({ name: "Tea" }, { where, format: "ndjson" });
  expect(JSON.parse(await found.text()).name).toBe("a");
  const shaped = { include: ["items"], lists: { items: { where: { parentId: where.id } } } };
  expect((await orders.findById(made[0].id, shaped)).items).toHaveLength(1);
  expect((await orders.findByExample({ name: "a" }, shaped)).data[0].items).toHaveLength(1);
  expect((await (await orders.export({ where, format: "ndjson" })).text()).match(/\n/g)).toHaveLength(2);
  expect([await orders.updateMany({ where }, { notes: "x" }), await orders.deleteMany({ where })]).toEqual([2, 2]);
  expect(Math.max(...sent.map(({ url }) => url.href.length))).toBeLessThan(8_000);
});
