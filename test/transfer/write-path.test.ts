import { expect, test } from "vitest";
import { writingNothing } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { csvOf, csvRows, exported, flawsOf, imported, importFile } from "./files.ts";

const stack = useStack("parts");
const PARTS = "/works/parts";
const codesOf = (rows) => rows.map(({ code }) => code);

const assembliesOf = async (tenant) =>
  (await tenant.list(PARTS, { include: "assembly", sort: "code" })).map(
    ({ code, assembly, version }) => `${code} in ${assembly?.code}, version ${version}`,
  );

test("rows may name each other in any order", async () => {
  const acme = await newTenant(stack, "acme");
  const lost = await writingNothing(stack, acme, () => importFile(acme, PARTS, "code,assembly.code\nnut,hub\ncar,"));
  expect(flawsOf(lost)).toEqual([422, "2 assembly.code"]);
  await imported(acme, PARTS, "code,assembly.code\nnut,hub\ncar,\nhub,car\ndoor,car");
  expect(await assembliesOf(acme)).toEqual(
    ["car in undefined", "door in car", "hub in car", "nut in hub"].map((part) => `${part}, version 1`),
  );
});

test("a row may name one that is many chunks below it", async () => {
  const acme = await newTenant(stack, "acme");
  const file = csvOf("code,assembly.code", 1_201, (at) =>
    at === 1_200 ? "top," : `p${at},${at < 3 ? `p${at + 1}` : "top"}`,
  );
  expect(await imported(acme, PARTS, file)).toMatchObject({ created: 1_201, updated: 0 });
  expect((await acme.read(PARTS, { "assembly.code": "top", count: true })).total).toBe(1_197);
});

test("rows may name each other in a circle, which one update closes", async () => {
  const acme = await newTenant(stack, "acme");
  const counts = await imported(acme, PARTS, "code,assembly.code\nd,c\na,b\nb,a\nc,c");
  expect(counts).toEqual({ created: 4, updated: 0, unchanged: 0 });
  expect(await assembliesOf(acme)).toEqual([
    "a in b, version 1",
    "b in a, version 2",
    "c in c, version 2",
    "d in c, version 1",
  ]);
});

test("a reference to an entity that the caller can't see survives its export and import", async () => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, PARTS, "code,owner,assembly.code\nopen,shared,secret\nsecret,boss,");
  const clerk = await newKey(stack, acme, ["works:write"]);
  const file = await exported(clerk, PARTS, { fields: "version,code,assembly.code" });
  expect(csvRows(file)).toMatchObject([{ "assembly.code": "" }]);
  await imported(clerk, PARTS, file.replace("open", "opened"), { upsert: "id" });
  expect(await assembliesOf(acme)).toContain("opened in secret, version 2");
});

test("hooks run for each row, are undone with the import, and their refusals are traced to lines", async () => {
  const acme = await newTenant(stack, "acme");
  const file = "code,maker\na,Acme\nb,Initech\nc,Acme\nd,Acme\ne,Initech";
  const response = await writingNothing(stack, acme, () => importFile(acme, PARTS, file));
  expect(flawsOf(response)).toEqual([403, "3", "6"]);
  expect(response.body.errors[0].message).toBe("Initech is not a supplier.");
  await imported(acme, PARTS, "code\na\nb");
  expect(codesOf(await acme.list("/works/receipts"))).toEqual(["a", "b"]);
});

test("an overriding method is used, and an operation that isn't offered stays closed", async () => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, "/works/receipts", "code\na");
  expect(codesOf(await acme.list("/works/receipts"))).toEqual(["A"]);
  expect((await importFile(acme, "/works/receipts", "code\nA", { upsert: "code" })).status).toBe(405);
});

test("access rules bound what is written, looked up and exported, and a hidden field finds nothing", async () => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, PARTS, "code,owner\nopen,shared\nsecret,boss");
  const clerk = await newKey(stack, acme, ["works:write"]);
  const file = "code,owner,assembly.code\na,shared,open\nb,boss,open\nc,shared,secret";
  expect(flawsOf(await writingNothing(stack, acme, () => importFile(clerk, PARTS, file)))).toEqual([
    422,
    "3",
    "4 assembly.code",
  ]);
  expect(codesOf(csvRows(await exported(clerk, PARTS)))).toEqual(["open"]);
  expect(flawsOf(await importFile(acme, PARTS, "code,assembly.serial\na,S-open"))).toEqual([422, "1 assembly.serial"]);
});

test("a version's names hold for columns, look-ups, upserts, errors and exports", async () => {
  const acme = await newTenant(stack, "acme");
  const v2 = clientOf(`${stack.url}/api/v2`, acme.key);
  await imported(v2, PARTS, "number\ncar");
  expect(flawsOf(await importFile(v2, PARTS, "Number\ncar"))).toEqual([409, "2 Number"]);
  const counts = await imported(v2, PARTS, "number,assembly.number\ncar,\nhub,car", { upsert: "number" });
  expect(counts).toEqual({ created: 1, updated: 0, unchanged: 1 });
  const file = await exported(v2, PARTS, { fields: "number,assembly.number", sort: "-number", "number.ne": "car" });
  expect(csvRows(file)).toEqual([{ id: expect.any(String), number: "hub", "assembly.number": "car" }]);
});
