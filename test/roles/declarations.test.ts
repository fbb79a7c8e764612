import { integer, jsonb } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";
import { expect, test } from "vitest";
import * as schema from "../../src/app/sales.ts";
import { buildModel } from "../../src/model/graph/model.ts";
import { Roles } from "../../src/model/roles/roles.ts";

const model = buildModel({ shop: Object.values(schema) });

function declared(grants) {
  const roles = new Roles(model);
  roles.declare({ helper: grants });
  return roles;
}

test.each([
  [{ "shop.order": {} }, /Unknown kind "shop.order". Did you mean "shop.orders"/],
  [{ "shop.orders": { can: ["edit"] } }, /Unknown operation "edit"/],
  [{ "shop.orders": { actions: ["shipp"] } }, /Unknown action "shipp"/],
  [{ "shop.orders": { hide: ["notes"] } }, /Unknown option "hide"/],
  [{ "shop.orders": { readable: { except: ["note"] } } }, /Unknown column "note"/],
  [{ "shop.orders": { writable: ["note"] } }, /Unknown column "note"/],
  [{ "shop.orders": { readable: { except: ["status"] } } }, /"status" can't be withheld/],
  [{ "shop.productTags": { readable: { except: ["tagId"] } } }, /"tagId" can't be withheld/],
  [{ "shop.orders": { can: ["create"], writable: { except: ["name"] } } }, /"name" is required/],
  [{ "shop.orders": { readable: { exept: ["notes"] } } }, /"readable": Unknown option "exept"/],
  [{ "shop.orders": { readable: "name" } }, /"readable": Must be an array/],
  [{ "shop.orders": { can: "read" } }, /"can": Must be an array/],
  [{ "shop.orders": { rows: { createdBy: "ann" } } }, /"rows": Must be a function/],
  [{ "shop.orders": ["read"] }, /Must be an object, such as \{ can/],
  [{ "shop.orders": [{ can: ["read"] }, { writable: ["note"] }] }, /Unknown column "note"/],
  [{ "shop.orders": Array(20).fill({}), "shop.items": Array(20).fill({}) }, /can be combined in 400 ways/],
  [["shop.orders"], /must be an object/],
])("the role %j is refused at start-up", (grants, message) => {
  expect(() => declared(grants)).toThrow(/^Role "helper": /);
  expect(() => declared(grants)).toThrow(message);
});

test("a list of readable fields keeps the state and a link's ends", () => {
  const role = declared({ "shop.orders": { readable: [] }, "shop.productTags": { readable: [] } }).get("helper");
  const namesOf = (kind) => [...role.model.kindOf(kind).fields.keys()];
  expect([
    namesOf("order").includes("name"),
    namesOf("order").includes("status"),
    namesOf("productTag").includes("tagId"),
  ]).toEqual([false, true, true]);
});

test.each([[{ "health.sick": true }], [{ health: { sick: true } }], [{ not: { or: [{ "health.sick": true }] } }]])(
  "a rollup whose condition is %j is withheld with that field",
  (where) => {
    const columns = { sick: integer().notNull().default(0) };
    const team = entity("team", { prefix: "tea", columns, rollups: { sick: { count: "members", where } } });
    const member = entity("member", { prefix: "mem", parent: team, columns: { health: jsonb() } });
    const staff = buildModel({ staff: [team, member] });
    const roles = new Roles(staff);
    roles.declare({
      viewer: {
        "staff.teams": { can: ["read"] },
        "staff.members": { can: ["read"], readable: { except: ["health"] } },
      },
    });
    expect(roles.get("viewer").rightsTo(staff.kindOf(team)).withheld).toEqual(["sick"]);
  },
);

test("roles are declared in one place", () => {
  expect(() => declared({}).declare({})).toThrow("in one call");
});
