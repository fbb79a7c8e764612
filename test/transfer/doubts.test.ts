import { expect, test } from "vitest";
import { writingNothing } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported, imported, importFile } from "./files.ts";

const stack = useStack();
const [ORDERS, CUSTOMERS] = ["/sales/orders", "/sales/customers"];

async function refused(acme, ...request) {
  return (await writingNothing(stack, acme, () => importFile(acme, ...request))).body;
}

const doubtsOf = ({ status, code, errors }) => [
  `${status} ${code}`,
  ...errors.map(({ line, column, accept }) => [line, column, accept].filter(Boolean).join(" ")),
];

test.each([
  ["Name,Freight\na,10\nb,20\nTotal,30", "4", "totalsRow"],
  ["Name,Freight\na,0.33\nb,0.33\nTotal:,0.67", "4", "totalsRow"],
  ["Name,Freight\na,10\nb,20\nSubtotal East,30\nc,5", "4", "totalsRow"],
  ["Name,Notes,Freight\na,x,10\nb,y,20\nYhteensä,,30", "4", "totalsRow"],
  ["Name,Freight (cents)\na,500", "1 Freight (cents)", "unitInHeading"],
  ["Name,Freight %\na,0\nb,15", "3 Freight %", "barePercentage"],
  ["Name,Freight (%)\na,15", "2 Freight (%)", "barePercentage"],
  ...["1-Mar", "CafÃ©", "4006381333931230", "'008", "######", "Ìîñêâà", "Ma³gorzata"].map((text) => [
    `Name\n${text}`,
    "2 Name",
    "changedText",
  ]),
])("%j is refused at %s until %s is accepted", async (file, place, accept) => {
  const acme = await newTenant(stack, "acme");
  expect(doubtsOf(await refused(acme, ORDERS, file))).toEqual(["422 needs_confirmation", `${place} ${accept}`]);
  expect(await imported(acme, ORDERS, file, { accept })).toEqual({
    created: file.split("\n").length - 1,
    updated: 0,
    unchanged: 0,
  });
});

test.each([
  "Name,Freight\na,10\nb,5\nc,15",
  "Name,Freight\na,10\nb,5\nTotal Foods,16",
  "Name,Freight (%)\na,15%",
  "Name,Freight (USD)\na,15",
  'Name\n="1-Mar"\n\'CafÃ©\n="007"\nSão João',
])("%j raises no doubt", async (file) => {
  expect((await importFile(await newTenant(stack, "acme"), ORDERS, file)).status).toBe(200);
});

test.each([{}, { dryRun: true }])(
  "with %j, every doubt is listed at once, and each must be accepted",
  async (query) => {
    const acme = await newTenant(stack, "acme");
    const file = "May\nName,Freight (cents)\n1-Mar,10\n2-Mar,20\nTotal,30";
    const all = await refused(acme, ORDERS, file, query);
    expect(doubtsOf(all).slice(1)).toEqual(["2 Freight (cents) unitInHeading", "3 Name changedText", "5 totalsRow"]);
    expect(all).toMatchObject({
      detail: expect.stringContaining("add accept=unitInHeading,changedText,totalsRow."),
      errors: [{}, { message: expect.stringContaining("The same problem is on 1 other line.") }, {}],
      columns: { Name: "name", "Freight (cents)": "freight" },
      warnings: [{ line: 1 }],
    });
    const rest = await refused(acme, ORDERS, file, { ...query, accept: "totalsRow,unitInHeading" });
    expect(doubtsOf(rest).slice(1)).toEqual(["3 Name changedText"]);
    expect(await refused(acme, ORDERS, file, { ...query, accept: "totalsRow,all" })).toMatchObject({
      status: 400,
      detail: expect.stringMatching(/^accept.*totalsRow, unitInHeading/),
    });
  },
);

test("a doubt is listed after the error that it may explain", async () => {
  const problem = await refused(await newTenant(stack, "acme"), ORDERS, "Name;Freight\na;1,5\nb;2\n;3,50");
  expect(doubtsOf(problem)).toEqual(["422 invalid_body", "4 Name", "4 totalsRow"]);
  expect(problem.detail).toContain("row of totals");
  expect(problem.columns).toEqual({ Name: "name", Freight: "freight" });
});

test("an export imports back with no doubt, whatever it holds", async () => {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  const names = ["1-Mar", "'1-Mar", "CafÃ©", "'CafÃ©", "'007", "''007", "007", "4006381333931230", "#####", "Total"];
  await acme.create(
    ORDERS,
    names.map((name) => ({ name, freight: name === "Total" ? 9 : 1 })),
  );
  const file = await exported(acme, ORDERS, { fields: "name,freight" });
  expect(await imported(acme, ORDERS, file, { upsert: "id" })).toMatchObject({ unchanged: names.length });
  await imported(globex, ORDERS, file, { columns: '{"id": null}' });
  expect((await globex.list(ORDERS)).map(({ name }) => name)).toEqual(names);
  expect(doubtsOf(await refused(acme, ORDERS, file.replace(",007,", ",7-Jan,"), { upsert: "id" }))[1]).toBe(
    "8 name changedText",
  );
});

const mapping = (heading, ...names) => names.map((name) => ({ parameters: { columns: { [heading]: name } } }));
const reading = (parameter, ...pairs) =>
  pairs.map(([value, reading]) => ({ parameters: { [parameter]: value }, reading }));

test.each([
  [ORDERS, "Name;Freight\na;1.500", "Freight", reading("decimal", ["point", "1.500"], ["comma", "1500"])],
  [
    ORDERS,
    "Name,Ordered On\na,3/4/2026",
    "Ordered On",
    reading("dateOrder", ["dmy", "2026-04-03"], ["mdy", "2026-03-04"]),
  ],
  [
    ORDERS,
    "Name,Ordered On\na,31/12/96",
    "Ordered On",
    reading("firstYear", [1950, "1996-12-31"], [2000, "2096-12-31"]),
  ],
  [ORDERS, "Name,Customer ID\na,ALFKI", "Customer ID", mapping("Customer ID", "customer.code")],
  [
    ORDERS,
    "Name,Frieght\na,1",
    "Frieght",
    [...mapping("Frieght", "freight", null), { parameters: { unknownColumns: "skip" } }],
  ],
  [ORDERS, "Name,NAME\na,b", "NAME", [{ parameters: { columns: { Name: "name", NAME: null } } }]],
  [ORDERS, "Name\nSmith, John", undefined, [{ parameters: { delimiter: "tab" } }]],
  ["/sales/items", "Order,Name\n1,Tea", "Order", mapping("Order", "parent.number", "parent.invoiceNumber", null)],
])("at %s, the error of %j offers choices, and the first one works", async (path, file, column, choices) => {
  const acme = await newTenant(stack, "acme");
  await acme.create(CUSTOMERS, { code: "ALFKI", name: "Alfreds" });
  await acme.create(ORDERS, { name: "First", number: 1 });
  const { errors } = await refused(acme, path, file);
  expect(errors.map((error) => [error.column, error.choices])).toEqual([[column, choices]]);
  const { columns, ...others } = choices[0].parameters;
  const query = { ...others, ...(columns && { columns: JSON.stringify(columns) }) };
  expect(await imported(acme, path, file, query)).toMatchObject({ created: 1 });
});

test("a refused header names every heading of the file", async () => {
  const acme = await newTenant(stack, "acme");
  const some = await refused(acme, CUSTOMERS, "Code,Firma,Created At\nA,B,C");
  expect(some.columns).toEqual({ Code: "code", Firma: null, "Created At": null });
  expect(some.errors.map(({ column }) => column)).toEqual(["Firma"]);
  expect(await refused(acme, CUSTOMERS, "Kunde;Firma\nA;B")).toMatchObject({
    columns: { Kunde: null, Firma: null },
    errors: ["Kunde", "Firma"].map((column) => ({ column, choices: expect.arrayContaining(mapping(column, null)) })),
  });
});
