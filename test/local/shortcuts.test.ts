// The tests bundle Workers and write first migrations without starting wrangler or drizzle-kit. These keep that honest.
import { hash } from "node:crypto";
import { globSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, inject, test } from "vitest";
import { bundleWorker } from "../../src/local/wrangler/bundle.ts";
import { generate } from "../../src/migrations/generate.ts";
import { writeFirstMigration } from "../support/first-migration.ts";

const scratch = mkdtempSync(join(tmpdir(), "kindred-shortcuts-"));
afterAll(() => rmSync(scratch, { recursive: true }));

test("the Worker under test is, byte for byte, the one that wrangler would upload", async () => {
  const digestOf = (script) =>
    hash("sha256", readFileSync(script, "utf8").replace(/^\/\/# sourceMappingURL=.*\n/m, ""));
  const uploaded = await bundleWorker("src/app/worker.ts", join(scratch, "bundle"));
  const advice = "Give test/support/bundle.ts the settings that wrangler now gives esbuild.";
  expect(digestOf(inject("apps").reference.script), advice).toBe(digestOf(uploaded));
});

test("a model's tables are made by the statements that `kindred generate` would write", async () => {
  const schema = "test/support/models/specimens/schema.ts";
  const [generated, written] = [join(scratch, "generated"), join(scratch, "written")];
  await Promise.all([generate({ schema, folder: generated }), writeFirstMigration(schema, written)]);
  const statementsIn = (folder) =>
    readFileSync(globSync(join(folder, "*.sql"))[0], "utf8")
      .split("--> statement-breakpoint")
      .map((statement) => statement.trim());
  expect(statementsIn(written)).toEqual(statementsIn(generated));
});
