import { expect, test } from "vitest";
import api from "../../bench/large-model.ts";
import { documentTextOf } from "./documents.ts";

test("the whole document of 150 entities is under 3 MB", async () => {
  const text = await documentTextOf(api);
  expect(JSON.parse(text)["x-kindred"].kinds).toHaveLength(150);
  expect(Buffer.byteLength(text)).toBeLessThan(3_000_000);
});
