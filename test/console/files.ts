import { expect } from "vitest";
import { field } from "./browser.ts";

export const choose = (page, text) =>
  field(page, "CSV file").setInputFiles({ name: "products.csv", mimeType: "text/csv", buffer: Buffer.from(text) });

export const rowsOf = (page, name) =>
  expect.poll(() =>
    page
      .getByRole("region", { name, exact: true })
      .locator("tbody tr")
      .evaluateAll((rows) => rows.map(({ cells }) => Array.from(cells, (cell) => cell.textContent))),
  );
