import { deepStrictEqual, ok } from "node:assert";
import { randomUUID } from "node:crypto";
import type api from "../../src/app/worker.ts";
import { createClient } from "../../src/client/index.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { MEDIA_TYPES } from "../../src/transfer/formats.ts";
import { copyIn, copyOut } from "../copy.ts";
import { cpuTimes, PROCESSES } from "../cpu.ts";
import { median } from "../load.ts";
import { figure, ratio, report } from "../report.ts";
import type { Rig } from "../rig.ts";
import { download, itemsFile, newShop, ordersFile, type Shop, upload } from "../shop.ts";

const ROWS = 50_000;
const FEW_ROWS = 100;

/** The columns behind the fields of an export. */
const STAMPS = "version, created_at, created_by, updated_at, updated_by";
const GIVEN = "number, name, customer_id, ordered_on, ship_country, freight, notes";
const EXPORTED = `id, ${GIVEN}, status, total, item_count, invoice_number, ${STAMPS}`;

interface Bench {
  readonly shop: Shop;
  readonly origin: string;
  readonly ownerUrl: string;
  /** Leaves no orders and no history. */
  empty(): Promise<unknown>;
  /** Leaves this many new orders, and up-to-date statistics. */
  fill(count?: number): Promise<unknown>;
}

interface Entrant {
  readonly name: string;
  /** Is not timed. */
  readonly prepare?: () => Promise<unknown>;
  readonly work: () => Promise<unknown>;
}

async function open(rig: Rig, name: string): Promise<Bench> {
  const ADMIN_TOKEN = randomUUID();
  const database = await rig.database(name);
  const { ownerUrl } = database;
  const origin = await rig.worker(rig.kindred, database, await rig.gateway(0), { ADMIN_TOKEN });
  const shop = await newShop(origin, ADMIN_TOKEN);
  const empty = () => queryOnce(ownerUrl, "truncate orders, kindred.history cascade");
  const fill = async (count = ROWS) => {
    await empty();
    await upload(shop, "/orders/import", ordersFile(count));
    await queryOnce(ownerUrl, "vacuum analyze orders, kindred.history");
  };
  return { shop, origin, ownerUrl, empty, fill };
}

/** Times the entrants in turns, and compares each with the first. */
async function compare(title: string, runs: number, entrants: readonly Entrant[]): Promise<void> {
  const samples = entrants.map((): number[][] => []);
  for (let run = 0; run < runs; run++) {
    for (const [at, { prepare, work }] of entrants.entries()) {
      await prepare?.();
      const [before, start] = [cpuTimes(), performance.now()];
      await work();
      const time = performance.now() - start;
      samples[at]?.push([time, ...cpuTimes().map((ms, process) => ms - Number(before[process]))]);
    }
  }
  const head = ["ms", ...PROCESSES.map((name) => `CPU ms, ${name}`)];
  const medians = samples.map((all) => head.map((_, at) => median(all.map((sample) => Number(sample[at])))));
  const rows = medians.map(([time, ...cpu], at) => [
    String(entrants[at]?.name),
    ratio(time, medians[0]?.[0]),
    ...[time, ...cpu].map((value) => figure(value)),
  ]);
  report(title, ["", "÷ the first", ...head], rows);
}

/** COPY is given the ids, the customers' keys and the stamps, which an import has to work out. */
export async function compareImport(rig: Rig, runs: number): Promise<void> {
  const { shop, ownerUrl, empty, fill } = await open(rig, "import");
  await fill();
  const stored = await copyOut(ownerUrl, `select tenant_id, id, ${GIVEN}, ${STAMPS} from orders order by id`);
  const file = ordersFile(ROWS);
  await queryOnce(ownerUrl, "create table bare_orders (like orders including all)");
  await compare("Import 50,000 orders", runs, [
    {
      name: "COPY into a table with only the same indexes",
      prepare: () => queryOnce(ownerUrl, "truncate bare_orders"),
      work: () => copyIn(ownerUrl, "bare_orders", stored),
    },
    {
      name: "COPY into the table: indexes, foreign keys, history",
      prepare: empty,
      work: () => copyIn(ownerUrl, "orders", stored),
    },
    { name: "Import of CSV", prepare: empty, work: () => upload(shop, "/orders/import", file) },
  ]);
}

/** COPY writes keys where an export has ids, and passes by row security. */
export async function compareExport(rig: Rig, runs: number): Promise<void> {
  const { shop, ownerUrl, fill } = await open(rig, "export");
  await fill();
  const counted = async (file: Promise<Buffer>): Promise<void> => {
    let [lines, bytes] = [0, await file];
    for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
    deepStrictEqual(lines, 1 + ROWS);
  };
  const cases = [
    ["", "true", "id"],
    ["?sort=-createdAt", "true", "created_at desc, id"],
    ["?search=order&sort=-freight", "name ilike '%order%' or notes ilike '%order%'", "freight desc, id"],
  ];
  for (const [query, where, order] of cases) {
    const select = `select ${EXPORTED} from orders where live and (${where}) order by ${order}`;
    await compare(`Export 50,000 orders: /orders/export${query}`, runs, [
      { name: "COPY", work: () => counted(copyOut(ownerUrl, select)) },
      { name: "Export as CSV", work: () => counted(download(shop, `/orders/export${query}`)) },
    ]);
  }
}

export async function compareRoundTrip(rig: Rig, runs: number): Promise<void> {
  const { shop, fill } = await open(rig, "round_trip");
  await fill();
  let [file, edits] = ["", 0];
  const entrant = (name: string, updated: number, edit: (text: string) => string): Entrant => ({
    name,
    prepare: async () => {
      file = edit(String(await download(shop, "/orders/export")));
    },
    work: async () => {
      const answer = await upload(shop, "/orders/import?upsert=id", file);
      ok(answer.updated === updated, `The import updated ${answer.updated} orders, and not ${updated}.`);
    },
  });
  await compare("Import an export of 50,000 orders with upsert=id", runs, [
    entrant("Unedited", 0, (text) => text),
    entrant("1% of the rows edited", ROWS / 100, (text) => text.replace(/Café order \d*17\b/g, `$& ${edits++}`)),
  ]);
}

export async function compareFormats(rig: Rig, runs: number): Promise<void> {
  const { shop, empty, fill } = await open(rig, "formats");
  await fill();
  const formats = ["csv", "ndjson", "xlsx"] as const;
  const files = new Map<string, Buffer>();
  const fields = "number,name,customer.code,orderedOn,shipCountry,freight,notes";
  const exports = formats.map((format) => ({
    name: format,
    work: async () => files.set(format, await download(shop, `/orders/export?format=${format}&fields=${fields}`)),
  }));
  await compare("Export 50,000 orders with their customers' codes", runs, exports);
  const path = `/orders/import?columns=${encodeURIComponent('{"id":null}')}`;
  const imports = formats.map((format) => ({
    name: format,
    prepare: empty,
    work: () => upload(shop, path, files.get(format) ?? "", MEDIA_TYPES[format]),
  }));
  await compare("Import those files", runs, imports);
}

export async function compareFileSizes(rig: Rig, runs: number): Promise<void> {
  const { shop, empty, fill } = await open(rig, "file_sizes");
  for (const [kind, fileOf] of Object.entries({ orders: ordersFile, items: itemsFile })) {
    const entrants = [ROWS / 10, ROWS].map((count) => {
      const file = fileOf(count);
      return {
        name: count.toLocaleString("en"),
        prepare: kind === "items" ? () => fill(count / 5) : empty,
        work: () => upload(shop, `/${kind}/import`, file),
      };
    });
    await compare(`Import ${kind}`, runs, entrants);
  }
}

export async function compareSmallFiles(rig: Rig, runs: number): Promise<void> {
  const { shop, origin, empty } = await open(rig, "small_files");
  const { orders } = createClient<typeof api>({ url: origin, token: shop.key }).sales;
  const file = ordersFile(FEW_ROWS);
  await compare(`Import ${FEW_ROWS} orders`, 5 * runs, [
    { name: "HTTP", prepare: empty, work: () => upload(shop, "/orders/import", file) },
    { name: "The typed client", prepare: empty, work: () => orders.import(file) },
  ]);
  await compare(`Export ${FEW_ROWS} orders`, 5 * runs, [
    { name: "HTTP", work: () => download(shop, "/orders/export") },
    { name: "The typed client", work: async () => (await orders.export()).arrayBuffer() },
  ]);
}
