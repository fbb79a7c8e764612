import { expect, test } from "vitest";
import { kindred } from "../cli/kindred.ts";

test("kindred openapi prints a version's whole document, with no database", async () => {
  const { code, stdout, stderr } = await kindred(["openapi", "--api-version", "v2"], { PATH: process.env.PATH });
  expect(code, stderr).toBe(0);
  expect(Object.keys(JSON.parse(stdout).paths)).toEqual(
    expect.arrayContaining(["/api/v2/go/players", "/admin/tenants"]),
  );
});
