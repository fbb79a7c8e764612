import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { offlineEnvironment, wranglerScript } from "../../src/local/wrangler/invocation.ts";
import { interleave } from "../load.ts";
import { figure, ratio, report } from "../report.ts";
import type { Rig } from "../rig.ts";
import { measureDocument } from "./document.ts";

const WORKERS = {
  "The README's example": "bench/readme-example.ts",
  "The reference app": "src/app/worker.ts",
  "100 entities": "bench/hundred-entities.ts",
  "Hand-written": "bench/contenders/hand-written.ts",
};

/** Both figures are wrangler's own: the upload's size, and V8's profile of the script as it starts in workerd. */
export async function measureSize(rig: Rig, runs: number): Promise<void> {
  const { folder } = rig;
  const wrangler = (wanted: RegExp, ...args: string[]): number => {
    const options = { env: offlineEnvironment(folder), encoding: "utf8", stdio: "pipe", timeout: 120_000 } as const;
    const output = execFileSync(process.execPath, [wranglerScript(), ...args], options);
    const found = wanted.exec(output)?.[1];
    if (found === undefined) throw new Error(`wrangler ${args[0]} printed no ${wanted}:\n${output}`);
    return Number(found);
  };
  // The reference app's settings up to its first table, which leaves out the bindings that the others lack.
  const config = join(folder, "wrangler.toml");
  writeFileSync(config, String(readFileSync("wrangler.toml", "utf8").split(/^\[/m)[0]));
  const bundles = Object.entries(WORKERS).map(([name, entry], at) => {
    const path = join(folder, `${at}.bundle`);
    return {
      name,
      path,
      kib: wrangler(/gzip: ([\d.]+) KiB/, "deploy", resolve(entry), "--config", config, "--dry-run", "--outfile", path),
    };
  });
  const times = await interleave(bundles, runs, async ({ path }) =>
    wrangler(/Active: ([\d.]+) ms/, "check", "startup", "--worker", path, "--outfile", `${path}.cpuprofile`),
  );
  const rows = bundles.map(({ name, kib }, at) => [
    name,
    figure(kib),
    figure(times[at]),
    ratio(times[at], times.at(-1)),
  ]);
  report("The bundle", ["", "KiB gzipped", "Start-up CPU ms", "÷ hand-written"], rows);
  await measureDocument(rig);
}
