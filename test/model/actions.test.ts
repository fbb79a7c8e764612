import { integer, text } from "drizzle-orm/pg-core";
import { expect, test } from "vitest";
import { createApi, entity } from "../../src/index.ts";

function declare(options) {
  const claim = entity("claim", {
    prefix: "clm",
    columns: {
      status: text({ enum: ["open", "paid"] })
        .notNull()
        .default("open"),
      amount: integer(),
      note: text(),
      secret: text(),
      number: integer(),
    },
    hidden: ["secret"],
    sequences: { number: {} },
    lifecycle: { field: "status", actions: { pay: { from: "open", to: "paid", ...options } } },
  });
  return { claim, api: createApi({ domains: { desk: [claim] } }) };
}

test.each([
  [{ inputs: ["note"] }, /Unknown option "inputs"\. Did you mean "input"\?/],
  [{ input: "note" }, /"lifecycle\.actions\.pay\.input": Must be an array/],
  [{ input: ["nose"] }, /in the action "pay": Unknown input field "nose"\. Did you mean "note"\?/],
  [{ input: ["secret"] }, /"secret" can't be input, .* Allowed: amount, note\./],
  [{ input: ["status"] }, /"status" can't be input/],
  [{ optionalInput: ["number"] }, /"number" can't be input/],
  [{ input: ["note"], optionalInput: ["note"] }, /"note" is listed twice/],
  [{ message: "No." }, /Add the guard as "when", or remove the message/],
  [{ when: "amount > 0" }, /Must be a where, such as/],
  [{ when: { amont: 1 } }, /fix the "when" of the action "pay"\. .*Did you mean "amount"\?/],
  [{ when: { amount: { gte: "many" } } }, /fix the "when" of the action "pay"\. amount\.gte/],
])("an action with %j fails at start-up", (options, message) => {
  expect(() => declare(options)).toThrow(message);
});

test("a version may omit an action's optional input, and not its required input", () => {
  const { api, claim } = declare({ input: ["amount"], optionalInput: ["note"] });
  api.version("v2", claim, { omit: ["note"] });
  expect(() => api.version("v3", claim, { omit: ["amount"] })).toThrow(/the action "pay" requires "amount"/);
});

test.each([{ writable: ["note"] }, { readable: { except: ["amount"] } }])(
  "a role with %j can't be granted an action that requires another field",
  (fields) => {
    const { api } = declare({ input: ["amount"] });
    expect(() => api.roles({ teller: { "desk.claims": { actions: ["pay"], ...fields } } })).toThrow(
      /the action "pay" requires "amount", so the role could never take it/,
    );
  },
);
