import { strFromU8, unzipSync } from "fflate";
import { readSheet } from "read-excel-file/node";
import { expect, test } from "vitest";
import { newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { imported, withoutStamps } from "../transfer/files.ts";
import { download, SHEET, XLSX } from "./workbooks.ts";

const stack = useStack("specimens");
const SPECIMENS = "/lab/specimens";

const TEXTS = [
  ...[
    "",
    " ",
    " lead ",
    "\u00a0a\u2003",
    "\ta\n",
    "a\r\nb\r",
    "a\ufffeb\uffff",
    "\u0001\u001f\u007f\u0085\u2028",
    "\ufeff😀",
  ],
  ...["_x0041_", "_x005F_x0041_", "_x0041_x0042_", "_x0041\u0001", "_X0041_", "<&>]]>", "=1+1", '="007"', "-1", "'=1"],
  ...["'", "''", "' ", "007", "'007", "''007", "#N/A", "'#N/A", " #N/A", "1-Mar", "'1-Mar", "CafÃ©", "=Ã©", "\ufffd"],
  ...["4.00638E+12", "4006381333931230", "#####", "null", "true", "[1]", "2026-01-01", "Total", "text"],
];
const INSTANTS = [
  ...["0001-01-01T00:00:00Z", "1899-12-31T12:00:00Z", "1900-03-01T00:00:00Z", "1911-03-10T23:50:00Z"],
  ...["2026-07-01T00:00:00Z", "2026-07-01T04:00:00Z", "2026-07-01T23:59:59.999Z", "2026-07-01T10:30:15.123456Z"],
  ...["2026-11-01T05:30:00Z", "2026-11-01T06:30:00Z", "9999-12-30T23:59:59.999Z", "9999-12-31T23:59:59.999Z"],
];

const VALUES = {
  text: TEXTS,
  char: ["a", "", " a "],
  textEnum: ["it's", "rose, pale"],
  uuid: ["00000000-0000-4000-8000-0000000000e1"],
  boolean: [true, false],
  integer: [0, -2147483648, 1000],
  bigint: ["999999999999999", "1000000000000000", "-9223372036854775808"],
  decimal: ["0.00", "-0.10", "9999999999.99"],
  decimalAsNumber: ["0.0000000001", "1.2340000000", "12345678901234567890.0123456789", "99999.9999999999"],
  decimalAsBigint: ["1000000000000000000000", "120"],
  numeric: ["12.50", "1.500", "1.234", "0.000", "7", "0.00000000000001", "0.10000000000001", "1.00000000000000000000"],
  real: [0.1, 3e38, 1e-40],
  double: [0.1 + 0.2, 1e21, 5e-324, -1.7976931348623157e308, 2 ** 53 + 2],
  date: ["0001-01-01", "1900-02-28", "1900-03-01", "2026-03-04", "9999-12-31"],
  time: ["00:00:00", "23:59:59.999999"],
  instant: INSTANTS,
  zoneless: INSTANTS,
  json: ["", " a ", "#N/A", "CafÃ©", "1", -5, 1e21, 0, false, [], {}, { "\ufffe": ["_x0041_", null] }],
};

/** Each value once alone, and all of them in a list. */
const ROWS = [
  ...TEXTS.map((_text, at) => Object.fromEntries(Object.entries(VALUES).map(([name, all]) => [name, all[at] ?? null]))),
  ...[(all) => all, () => []].map((listOf) =>
    Object.fromEntries(Object.entries(VALUES).map(([name, all]) => [`${name}List`, listOf(all)])),
  ),
];

async function tenantIn(timeZone) {
  const tenant = await newTenant(stack, "acme");
  if (timeZone) await operatorOf(stack).patch(`/tenants/${tenant.id}`, { timeZone });
  return tenant;
}

const stored = async (tenant) => (await tenant.list(SPECIMENS)).map(withoutStamps);
const exportOf = async (tenant, query = "") =>
  (await download(stack, tenant, `${SPECIMENS}/export?format=xlsx${query}`)).bytes;

test.each([
  ["no zone is set", undefined, undefined, ""],
  ["the tenants have different zones", "America/New_York", "Asia/Tokyo", ""],
  ["the export names a zone", "Europe/Paris", undefined, "&timeZone=Pacific/Kiritimati"],
])("an export of every type imports back to the same values where %s", async (_case, from, to, query) => {
  const [acme, globex] = [await tenantIn(from), await tenantIn(to)];
  await acme.create(SPECIMENS, ROWS);
  const workbook = await exportOf(acme, query);
  expect(await imported(globex, SPECIMENS, workbook, {}, XLSX)).toMatchObject({ created: ROWS.length });
  expect(await stored(globex)).toEqual(await stored(acme));
  expect(await imported(acme, SPECIMENS, workbook, { upsert: "id" }, XLSX)).toMatchObject({ unchanged: ROWS.length });
});

test("another reader sees an export's spaces and numbers, and its XML has no forbidden character", async () => {
  const acme = await tenantIn(undefined);
  await acme.create(SPECIMENS, [{ text: " lead ", numeric: "12.50" }, { text: "a\ufffeb\u0001" }]);
  const workbook = await exportOf(acme, "&fields=text,numeric");
  expect((await readSheet(workbook, { trim: false }))[1].slice(1)).toEqual([" lead ", 12.5]);
  expect(strFromU8(unzipSync(workbook)[SHEET])).toContain("a_xFFFE_b_x0001_");
});
