import * as fc from "fast-check";

// Generates requests that are well-formed but for a part or two, so that they get past the first check.

const pick = (...values) => fc.constantFrom(...values);
const words = (text) => pick(...text.split(" "));

const AWKWARD_TEXTS = [
  ...[
    "",
    " ",
    "null",
    "undefined",
    "true",
    "NaN",
    "Infinity",
    "-0",
    "-1",
    "1e400",
    "1e-400",
    "0x10",
    "1.005",
    ".",
    "٣",
  ],
  ...["2147483648", "9223372036854775808", "9".repeat(400), "x".repeat(3000), "\0", "\ud800", "😀", "\u202e", "\r\n"],
  ...["2026-02-30", "0000-01-01", "10000-01-01", "2026-01-01T24:00:00Z", "2026-01-01T00:00:00+99:99", "infinity"],
  ...["0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59.9999-12:00", "'", '"', '"a', "\\", "%", "_", "{", "{}", "[]"],
  ...[
    ",",
    ",,",
    "a,",
    "1,2",
    "1,2,3",
    "$1",
    "$a",
    "*",
    "--",
    "__proto__",
    "constructor",
    "toString",
    "ord_ZZZZZZZZZZZZZ",
  ],
];
const FIELDS =
  "id parentId name code sku number status freight orderedOn notes customerId productId quantity unitPrice discount " +
  "total price stock rank rating profile label weightGrams searchName version createdAt createdBy deletedAt actions";
const RELATIONS = "customer product items packages players parent orders";
const OPERATORS = "eq ne gt gte lt lte between in nin contains startsWith endsWith ieq null";
const PARAMETERS =
  "sort limit offset cursor count fields include deleted q filter asOf purge upsert match ignoreCase excludeZeroes " +
  "exclude any groupBy sum avg min max countDistinct having.count.gt having.sum.freight.lt";
const ENDINGS = "new search searchByItems aggregate history restore increment place ship items packages import export";
const HEADERS =
  "if-match if-none-match idempotency-key content-type authorization origin accept content-encoding cookie";

const KINDS = [
  ["go/clubs", "club", { name: "A", players: [{ name: "B", rank: "1d", profile: { a: 1 } }] }],
  ["go/players", "player", { name: "A", rank: "1d", rating: 1, profile: { a: 1 } }],
  ["sales/customers", "customer", { code: "A", name: "A", country: "A" }],
  ["sales/products", "product", { sku: "A", name: "A", price: "1", stock: 1 }],
  ["sales/orders", "order", { name: "A", number: 1, freight: "1", orderedOn: "2026-01-01", items: [{ name: "B" }] }],
  ["sales/items", "item", { name: "A", quantity: 1, unitPrice: "1", discount: "0" }],
  ["sales/packages", "package", { label: "A", weightGrams: 1 }],
];

/** A lone surrogate has no escape, so it goes as bytes that are not UTF-8. */
const escaped = (text) => (text.isWellFormed() ? encodeURIComponent(text) : "%ED%A0%80");
const edited = (text) =>
  fc
    .tuple(fc.nat(text.length), fc.string({ maxLength: 2 }))
    .map(([at, put]) => text.slice(0, at) + put + text.slice(at + 1));
const sometimes = (rare, usual, odds = 5) =>
  fc.oneof({ weight: odds, arbitrary: usual }, { weight: 1, arbitrary: rare });

/** `ids` has an id of each kind, and `cursors` some that the API gave out. */
export function malformedRequests({ ids, cursors, tenantId }) {
  const text = fc.oneof(
    pick(...AWKWARD_TEXTS),
    pick(...AWKWARD_TEXTS),
    fc.string({ unit: "binary", maxLength: 6 }),
    pick(...Object.values(ids)),
  );
  const fieldPath = fc
    .tuple(
      sometimes(fc.array(words(RELATIONS), { maxLength: 3 }), pick([]), 2),
      words(FIELDS),
      sometimes(words("year week"), pick([])),
    )
    .map((steps) => steps.flat().join("."));
  const name = fc.oneof(words(FIELDS), words(FIELDS), words(`${RELATIONS} ${OPERATORS} and or not`), text);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      text,
      text,
      fc.double(),
      fc.maxSafeInteger(),
      pick(null, true),
      tie("list"),
      tie("record"),
    ),
    list: fc.array(tie("value"), { maxLength: 3 }),
    record: fc.dictionary(name, tie("value"), { maxKeys: 2 }),
  }));
  const condition = fc
    .tuple(words(FIELDS), words(OPERATORS), value)
    .map(([field, operator, operand]) => ({ [field]: { [operator]: operand } }));
  const filter = fc.oneof(
    condition,
    fc.dictionary(words(`not or and ${RELATIONS}`), fc.oneof(condition, fc.array(condition, { maxLength: 2 })), {
      maxKeys: 2,
    }),
    value,
  );
  const cursor = pick(...cursors).chain((given) => fc.oneof(pick(given), edited(given)));
  const brokenEscape = words("% %zz %C0%AF %E0%A4 %00 %2F %25 + = & ; {id} .. .");
  const parameter = fc.oneof(
    fc.tuple(
      fc.tuple(fieldPath, words(OPERATORS)).map((parts) => parts.join(".")),
      text,
    ),
    fc.tuple(words(FIELDS), text),
    fc.tuple(words(PARAMETERS), fc.oneof(text, fieldPath, words(RELATIONS))),
    fc.tuple(pick("filter"), filter.map(JSON.stringify)),
    fc.tuple(pick("cursor"), cursor),
    fc.tuple(text, text),
  );
  const queryOf = (pairs) => {
    const written = pairs.map((pair) => pair.map(escaped).join("="));
    return fc.array(sometimes(brokenEscape, written, 20), { minLength: 1, maxLength: 2 });
  };
  const query = queryOf(parameter);
  const segment = fc.oneof(words(ENDINGS), text.map(escaped), brokenEscape);
  const headerValue = fc.oneof(
    fc.string({ unit: "grapheme-ascii" }),
    pick(
      '"1"',
      'W/"',
      '"99999999999999999999"',
      '"-1"',
      '"1", *',
      "*",
      "Bearer a.b.c",
      "é",
      "x".repeat(3000),
      "application/json; charset=utf-16",
    ),
  );
  const headers = sometimes(fc.dictionary(words(HEADERS), headerValue, { minKeys: 1, maxKeys: 2 }), pick({}), 8);
  const spoilt = (valid) =>
    fc
      .tuple(sometimes(name, pick(...Object.keys(valid)), 3), fc.oneof(text, value))
      .map(([at, put]) => ({ ...valid, [at]: put }));
  const asBytes = (body) =>
    sometimes(
      fc.oneof(
        value.map(JSON.stringify),
        body.map(JSON.stringify).chain(edited),
        fc.uint8Array({ maxLength: 20 }),
        pick(
          "[".repeat(50_000),
          `${'{"a":'.repeat(5000)}1${"}".repeat(5000)}`,
          '{"name":1e999}',
          '{"name":"a","name":1}',
        ),
      ),
      body.map(JSON.stringify),
    );

  const request = (method, path, { body, query: asked = sometimes(query, pick([])) } = {}) =>
    fc.record({
      method: sometimes(words("GET HEAD POST PUT PATCH OPTIONS"), pick(method), 20),
      path: fc
        .tuple(
          sometimes(
            segment.map((end) => `${path}/${end}`),
            pick(path),
            15,
          ),
          asked,
        )
        .map(([start, parameters]) => (parameters.length > 0 ? `${start}?${parameters.join("&")}` : start)),
      headers,
      body: body ? asBytes(body) : pick(undefined),
    });

  const ofKind = ([collection, kind, fields]) => {
    const [all, one] = [`/api/v1/${collection}`, `/api/v1/${collection}/${ids[kind]}`];
    const parentId = ids[{ player: "club", item: "order", package: "item" }[kind]];
    const body = spoilt(fields);
    const ownField = pick(...Object.keys(fields), "id", "version", "createdAt");
    const comparison = fc.tuple(ownField, words(OPERATORS)).map((parts) => parts.join("."));
    const ownQuery = queryOf(
      fc.oneof(
        fc.tuple(fc.oneof(comparison, pick("q")), text),
        fc.tuple(words("sort fields groupBy sum avg min max countDistinct"), ownField),
      ),
    );
    const operation = fc.oneof(
      body.chain((sent) => spoilt({ method: "PATCH", path: one.slice(7), body: sent, ifMatch: "*", ref: "a" })),
      query.map((parameters) => ({ method: "GET", path: `/${collection}?${parameters.join("&")}` })),
      body.map((sent) => ({ method: "POST", path: `/${collection}`, body: { parentId, ...sent } })),
    );
    return [
      ...[all, all, one, `${all}/search`, `${all}/aggregate`, `${one}/history`].map((path) =>
        request("GET", path, { query }),
      ),
      request("POST", all, { body: body.map((sent) => ({ parentId, ...sent })) }),
      request("POST", all, {
        body: fc.array(body, { maxLength: 2 }),
        query: words(FIELDS).map((by) => [`upsert=${by}`]),
      }),
      request("POST", `${all}/search`, {
        body: fc.record({ example: body, filter, match: text, sort: value }, { requiredKeys: [] }),
      }),
      request("POST", `${one}/increment`, { body: fc.dictionary(pick(...Object.keys(fields)), value, { maxKeys: 1 }) }),
      ...[all, all, `${all}/aggregate`, `${all}/search`].map((path) => request("GET", path, { query: ownQuery })),
      // It matches nothing, so the entities are there for the other requests.
      request("DELETE", all, { query: fc.oneof(query, ownQuery).map((parameters) => ["version.lt=0", ...parameters]) }),
      request("PUT", one, { body }),
      request("PATCH", one, { body }),
      request("PATCH", all, { body, query }),
      request("POST", "/api/v1/batch", {
        body: fc.record({ operations: fc.array(operation, { minLength: 1, maxLength: 2 }) }),
      }),
    ];
  };
  const tenant = `/admin/tenants/${tenantId}`;
  const others = [
    ...["/api/v1/changes", "/api/v1/sales/orders/searchByItems", "/admin/tenants", `${tenant}/keys`].map((path) =>
      request("GET", path, { query }),
    ),
    ...["", "/api", "/api/v1", "/api/v1/entities", "/api/v1/sales/orders", "/admin/tenants", `${tenant}/keys`].map(
      (path) =>
        fc
          .array(segment, { minLength: 1, maxLength: 3 })
          .chain((more) => words("GET POST DELETE").chain((method) => request(method, [path, ...more].join("/")))),
    ),
    request("POST", "/admin/tenants", { body: spoilt({ name: "A", organizationId: "A" }) }),
    request("PATCH", tenant, { body: spoilt({ name: "A", organizationId: null, suspended: false }) }),
    request("POST", `${tenant}/keys`, { body: spoilt({ name: "A", scopes: ["*"], group: null, expiresAt: null }) }),
  ];
  return sometimes(fc.oneof(...others), fc.oneof(...KINDS.flatMap(ofKind)), 4);
}
