import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, inject, test } from "vitest";
import { curlOf } from "../../src/console/ui/curl.ts";
import { clientOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();

test("all of the console's files are served, and come to at most 144 KiB gzipped", async () => {
  const files = readdirSync("dist/assets/console");
  expect(files).toEqual(expect.arrayContaining(["index.html", "main.js", "main.css"]));
  let bytes = 0;
  for (const file of files) {
    const { status, text } = await clientOf(stack.url).get(`/console/${file}`);
    expect(status, file).toBe(200);
    bytes += gzipSync(text).length;
  }
  expect(bytes).toBeLessThanOrEqual(144 * 1024);
});

test("its policy allows no other origin, no inline code and no framing", async () => {
  const policy = (await clientOf(stack.url).get("/console")).headers.get("content-security-policy");
  expect(policy.split("; ")).toEqual(expect.arrayContaining(["default-src 'self'", "frame-ancestors 'none'"]));
  expect(policy).not.toMatch(/unsafe|\*|https?:/);
});

test("it is not in the Worker's bundle", () => {
  expect(readFileSync("dist/assets/console/main.js", "utf8")).toContain("Copy as curl");
  expect(readFileSync(inject("apps").reference.script, "utf8")).not.toContain("Copy as curl");
});

test("a quote in a mount path can't end the curl command's own", () => {
  expect(curlOf("https://example.com/o'$x/api", "KINDRED_API_KEY")).toBe(
    `curl --globoff -H "Authorization: Bearer $KINDRED_API_KEY" 'https://example.com/o'\\''$x/api'`,
  );
});
