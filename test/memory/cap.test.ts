import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createMiniflare } from "../support/miniflare.ts";
import { withHeapCap } from "./capped-stack.ts";

/** It holds as many arrays of a megabyte as its path says. */
const HOARDER = `export default {
  fetch: ({ url }) => {
    const held = Array.from({ length: Number(url.split("/").at(-1)) }, () => new Array(131072).fill(0.5));
    return new Response(String(held.length));
  },
};`;

async function startHoarder() {
  const folder = mkdtempSync(join(tmpdir(), "kindred-cap-"));
  writeFileSync(join(folder, "worker.js"), HOARDER);
  const miniflare = createMiniflare(join(folder, "worker.js"), { bindings: {}, onLogLine: () => {} });
  onTestFinished(async () => {
    await miniflare.dispose();
    rmSync(folder, { recursive: true });
  });
  const url = await miniflare.ready;
  return (megabytes: number) =>
    fetch(new URL(`/${megabytes}`, url)).then(
      (response) => response.text(),
      () => "dead",
    );
}

test("under the cap, an isolate can hold 100 MB, and dies of 140", async () => {
  const hold = await withHeapCap(startHoarder);
  expect(await hold(100)).toBe("100");
  expect(await hold(140)).toBe("dead");
});

test("without the cap, it can hold 140", async () => {
  expect(await (await startHoarder())(140)).toBe("140");
});
