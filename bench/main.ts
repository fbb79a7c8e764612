// npm run bench -- [part…] [--runs 5]
import { availableParallelism, cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { compareVenueSizes } from "./parts/bookings.ts";
import { compareLatency, compareThroughput } from "./parts/contest.ts";
import { measureEvents } from "./parts/events.ts";
import {
  compareExport,
  compareFileSizes,
  compareFormats,
  compareImport,
  compareRoundTrip,
  compareSmallFiles,
} from "./parts/files.ts";
import { measureMemory } from "./parts/memory.ts";
import { measureMigrations } from "./parts/migrations.ts";
import { measureNeighbours } from "./parts/neighbours.ts";
import { compareOperations } from "./parts/operations.ts";
import { comparePeople } from "./parts/people.ts";
import { compareRules } from "./parts/rules.ts";
import { compareCache, compareRelations, compareRows, compareTenants } from "./parts/scale.ts";
import { measureSearch } from "./parts/search.ts";
import { measureSize } from "./parts/size.ts";
import { type Rig, startRig } from "./rig.ts";

const PARTS = new Map<string, (rig: Rig, runs: number) => Promise<void>>([
  ["latency", compareLatency],
  ["throughput", compareThroughput],
  ["tenants", compareTenants],
  ["cache", compareCache],
  ["rules", compareRules],
  ["venue", compareVenueSizes],
  ["operations", compareOperations],
  ["people", comparePeople],
  ["events", measureEvents],
  ["neighbours", measureNeighbours],
  ["size", measureSize],
  ["small-files", compareSmallFiles],
  // Last, because Postgres goes on writing out the rows that these load.
  ["export", compareExport],
  ["import", compareImport],
  ["round-trip", compareRoundTrip],
  ["formats", compareFormats],
  ["file-sizes", compareFileSizes],
  ["memory", measureMemory],
  ["search", measureSearch],
  ["relations", compareRelations],
  ["rows", compareRows],
  ["migrations", measureMigrations],
]);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" } },
});
const runs = Number(values.runs);
if (!Number.isInteger(runs) || runs < 1 || runs > 25 || positionals.some((name) => !PARTS.has(name))) {
  console.error(`Usage: npm run bench -- [${[...PARTS.keys()].join("] [")}] [--runs 1 to 25]`);
  process.exit(2);
}

console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}`);
console.log(`Medians of ${runs} runs. Load average before the first: ${loadavg()[0]?.toFixed(1)}`);
const rig = await startRig();
process.once("SIGINT", () => rig.stop().finally(() => process.exit(130)));
try {
  for (const [name, measure] of PARTS) {
    if (positionals.length === 0 || positionals.includes(name)) await measure(rig, runs);
    await rig.clear();
  }
} finally {
  await rig.stop();
}
