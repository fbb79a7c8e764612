import { randomUUID } from "node:crypto";
import { expect } from "vitest";

/** The text in every entity of the tenant that is spied on. */
export const MARK = "Globex secret";

/** The values of a family's fields that some role may not read. */
export const SENSITIVE = { customer: { email: "private@example.com" }, order: { freight: "654.32", notes: "Private" } };

const MORNING = { startsAt: "2030-01-07T09:00:00Z", endsAt: "2030-01-07T10:00:00Z" };

const newAddress = () => `${randomUUID()}@example.com`;

/** The reference app's kinds. `fields` gives a valid body whose text holds `mark`, from a family's ids. */
export const KINDS = {
  club: { domain: "go", ancestors: [], fields: (mark) => ({ name: mark }) },
  player: { domain: "go", ancestors: ["club"], fields: (mark) => ({ name: mark, rank: "1d" }) },
  customer: { domain: "sales", ancestors: [], fields: (mark) => ({ code: randomUUID(), name: mark }) },
  product: { domain: "sales", ancestors: [], fields: (mark) => ({ sku: randomUUID(), name: mark, price: "1" }) },
  order: { domain: "sales", ancestors: [], fields: (mark) => ({ name: mark }) },
  item: { domain: "sales", ancestors: ["order"], fields: (mark) => ({ name: mark }) },
  package: { domain: "sales", ancestors: ["order", "item"], fields: (mark) => ({ label: mark }) },
  tag: { domain: "sales", ancestors: [], fields: (mark) => ({ name: `${mark} ${randomUUID()}` }) },
  productTag: { domain: "sales", ancestors: ["product"], fields: (_mark, ids) => ({ tagId: ids.tag }) },
  area: { domain: "venue", ancestors: [], fields: (mark) => ({ name: mark }) },
  room: { domain: "venue", ancestors: [], fields: (mark) => ({ name: `${mark} ${randomUUID()}` }) },
  booking: { domain: "venue", ancestors: [], fields: (mark, ids) => ({ title: mark, roomId: ids.room, ...MORNING }) },
  topic: { domain: "venue", ancestors: ["booking"], fields: (mark) => ({ title: mark }) },
  enquiry: { domain: "venue", ancestors: [], fields: (mark) => ({ email: newAddress(), message: mark }) },
  member: {
    domain: "team",
    ancestors: [],
    fields: (mark) => ({ email: newAddress(), name: mark, roles: ["auditor"] }),
  },
};

export const pluralOf = (kind) => (kind === "enquiry" ? "enquiries" : `${kind}s`);

/** As in `GET collection/new`. */
export const nameOfRoute = ({ method, on, segment }) => `${method} ${on}${segment ? `/${segment}` : ""}`;

/** A field to increment, for the kinds that have one. */
const NUMBERS = {
  club: "capacity",
  player: "rating",
  product: "stock",
  order: "freight",
  item: "quantity",
  package: "weightGrams",
  room: "maxMinutes",
  topic: "position",
};

/** A field to group by, for the kinds that have no `name`. */
const TITLES = { package: "label", productTag: "tagId", booking: "title", topic: "title", enquiry: "message" };

const cellOf = (value) => (Array.isArray(value) ? `"${JSON.stringify(value).replaceAll('"', '""')}"` : value);

const fileOf = (row) => ({
  body: `${Object.keys(row)}\n${Object.values(row).map(cellOf)}`,
  headers: { "content-type": "text/csv" },
});

const action =
  (...earlier) =>
  () => ({ first: earlier.map((name) => ["POST", `/${name}`]) });

/**
 * One or more ways to call each generated route so that it succeeds with the caller's own ids. A probe is given the
 * `kind`, a valid body's `fields`, the `id` of an entity and its `parentId`. It gives the request's `query`, `body` and
 * `headers`, and in `first` any requests that the entity must have been through; or nothing, if the kind can't be asked.
 */
export const PROBES = {
  "GET collection": () => ({ query: { count: true } }),
  "GET collection/new": () => ({}),
  "GET collection/search": () => ({ query: { count: true, deleted: "include" } }),
  "POST collection/search": ({ id }) => ({ body: { example: {}, filter: { id }, count: true } }),
  "GET collection/searchByItems": () => ({ query: { name: MARK, count: true } }),
  "GET collection/searchByItems/export": () => ({ query: { name: MARK } }),
  "GET collection/aggregate": ({ kind }) => ({ query: { groupBy: TITLES[kind] ?? "name" } }),
  "GET collection/export": [() => ({}), () => ({ query: { format: "ndjson", deleted: "include" } })],
  "POST collection/import": [
    ({ fields, parentId }) => fileOf({ ...fields, ...(parentId && { parentId }) }),
    ({ kind, fields, id }) => kind === "item" && { ...fileOf({ ...fields, id }), query: { upsert: "id" } },
  ],
  "GET entity": [() => ({}), () => ({ query: { asOf: "2100-01-01T00:00:00Z" } })],
  "GET entity/history": () => ({ query: { count: true } }),
  "POST collection": [
    ({ fields, parentId }) => ({ body: { ...fields, parentId } }),
    ({ kind, fields, id }) => kind === "item" && { query: { upsert: "id" }, body: { ...fields, id } },
  ],
  "PUT entity": ({ fields }) => ({ body: fields }),
  "PATCH entity": ({ fields }) => ({ body: fields }),
  "DELETE entity": [() => ({}), () => ({ query: { purge: true } })],
  "POST entity/increment": ({ kind }) => NUMBERS[kind] && { body: { [NUMBERS[kind]]: 1 } },
  "POST entity/restore": () => ({ first: [["DELETE", ""]] }),
  "POST entity/place": action(),
  "POST entity/ship": action("place"),
  "POST entity/deliver": action("place", "ship"),
  "POST entity/confirm": action(),
  "POST entity/cancel": ({ kind }) => ({ body: kind === "booking" ? { cancelReason: "Ill" } : undefined }),
  "POST entity/duplicate": () => ({ body: { name: "Again" } }),
  "POST entity/invitation": () => ({}),
  "DELETE entity/invitation": () => ({}),
  "GET collection/ranking": () => ({ query: { top: 5 } }),
  "PATCH collection": ({ fields, id }) => ({ query: { id }, body: fields }),
  "DELETE collection": ({ id }) => ({ query: { id } }),
};

const sharesOfOrder = ({ kind, path }) => kind === "order" && { path: `${path}/shares` };

/** The same for the routes that are about no one kind. These are also given the entity's `path`, and give their own. */
export const ENDPOINT_PROBES = {
  "GET /entities/{id}": ({ id }) => ({ path: `/entities/${id}` }),
  "GET /me/search": [({ id }) => ({ path: "/me/search", query: { q: id } }), () => ({ path: "/me/search" })],
  "GET /changes": () => ({ path: "/changes", query: { limit: 500 } }),
  "POST /batch": ["GET", "PATCH", "DELETE"].map((method) => ({ path, fields }) => ({
    path: "/batch",
    body: { operations: [{ method, path, ...(method === "PATCH" && { body: fields }) }] },
  })),
  "POST /sales/orders/{id}/shares": sharesOfOrder,
  "GET /sales/orders/{id}/shares": sharesOfOrder,
  "DELETE /sales/orders/{id}/shares/{share}": ({ kind, path, share }) =>
    kind === "order" && { path: `${path}/shares/${share}` },
  "GET /actors": ({ kind, id }) => kind === "member" && { path: "/actors", query: { id } },
};

/**
 * Creates one entity of each kind, related as parents and children, and gives their ids by kind. For a `route` whose path
 * names a share, the order also gets a `share`.
 */
export async function createFamily(tenant, mark, route = {}) {
  const of = (kind) => ({ ...KINDS[kind].fields(mark, { room: "$booked" }), ...SENSITIVE[kind] });
  const operations = [
    ["/go/clubs", { ...of("club"), players: [of("player")] }],
    ["/sales/customers", of("customer")],
    // The link has a tag of its own, which leaves the family's free to be linked or deleted.
    ["/sales/tags", of("tag")],
    ["/sales/tags", of("tag"), "linked"],
    ["/sales/products", { ...of("product"), productTags: [{ tagId: "$linked" }] }],
    ["/sales/orders", { ...of("order"), items: [{ ...of("item"), packages: [of("package")] }] }],
    // The booking has a room of its own, for the same reason.
    ["/venue/rooms", of("room")],
    ["/venue/rooms", of("room"), "booked"],
    ["/venue/bookings", { ...of("booking"), topics: [of("topic")] }],
    ["/venue/areas", of("area")],
    ["/venue/enquiries", of("enquiry")],
    ["/team/members", of("member")],
  ].map(([path, body, ref]) => ({ method: "POST", path, body, ref }));
  // One request, since the walks over every route need a family for each call.
  const { status, text, body } = await tenant.post("/batch", { operations });
  expect(status, text).toBe(200);
  const [club, customer, tag, , product, order, room, , booking, area, enquiry, member] = body.results.map(
    (result) => result.body,
  );
  const [item] = order.items;
  const family = {
    club,
    player: club.players[0],
    customer,
    product,
    order,
    item,
    package: item.packages[0],
    tag,
    productTag: product.productTags[0],
    area,
    room,
    booking,
    topic: booking.topics[0],
    enquiry,
    member,
    ...(route.path?.includes("{share}") && { share: await tenant.create(`/sales/orders/${order.id}/shares`) }),
  };
  return Object.fromEntries(Object.entries(family).map(([kind, { id }]) => [kind, id]));
}
