import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { imported, importFile, NDJSON, ndjson } from "./files.ts";

const stack = useStack();
const ORDERS = "/sales/orders";

test("a unit in a JSON member's name must be confirmed", async () => {
  const acme = await newTenant(stack, "acme");
  const lines = ndjson({ name: "a", "Freight (cents)": 500 });
  expect((await importFile(acme, ORDERS, lines, {}, NDJSON)).body).toMatchObject({
    code: "needs_confirmation",
    errors: [{ line: 1, column: "Freight (cents)", accept: "unitInHeading" }],
  });
  expect(await imported(acme, ORDERS, lines, { accept: "unitInHeading" }, NDJSON)).toMatchObject({ created: 1 });
});

test("an unknown JSON member can be mapped or skipped", async () => {
  const acme = await newTenant(stack, "acme");
  const { body } = await importFile(acme, ORDERS, ndjson({ name: "a", frieght: 5 }), {}, NDJSON);
  expect([body.errors[0].column, ...body.errors[0].choices.map(({ parameters }) => parameters)]).toEqual([
    "frieght",
    { columns: { frieght: "freight" } },
    { columns: { frieght: null } },
    { unknownColumns: "skip" },
  ]);
});
