import { createApi } from "kindred-api";
import { expect, test } from "vitest";
import { buyer, deal, lot } from "../support/models/bazaar/schema.ts";

test.each([
  [{}, { helper: { manage: ["key"] } }, /Unknown ability "key"/],
  [{}, { helper: "all" }, /must be an object/],
  [{}, { public: "*" }, /can't be "\*" or manage anything/],
  [{}, { public: { manage: ["keys"] } }, /can't be "\*" or manage anything/],
  [{ "market.deal": "guest" }, { guest: {} }, /Unknown kind "market.deal"/],
  [{ "market.lots": "guest" }, { guest: {} }, /has no parent/],
  [{ "market.deals": "guest" }, {}, /"guest", which is not declared/],
])("the shares %j with the roles %j are refused at start-up", (shares, roles, message) => {
  expect(() => createApi({ domains: { market: [buyer, deal, lot] }, shares }).roles(roles)).toThrow(message);
});
