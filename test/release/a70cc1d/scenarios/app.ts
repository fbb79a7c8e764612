import type { Recorder } from "../../pin/recorder.ts";
import { readBilling, storeBilling, writeBilling } from "./billing.ts";

const CSV = { "content-type": "text/csv" };

/** Fills the database. Each `spend` is a write with an idempotency key, and names the column that keeps its answer. */
export async function store(recorder: Recorder) {
  const { send, spend, newTenant, newKey } = recorder;
  const at = (path) => `/api/v1/rental${path}`;
  const acme = await newTenant("acme", { organizationId: "org_acme", timeZone: "Europe/Oslo" });
  await newTenant("globex");
  await send("POST", at("/members"), { email: "ana@example.com", name: "Of Globex" }, { as: "globex" });

  const ana = await spend("rows", "a create", "POST", at("/members"), {
    email: "Ana@example.com",
    name: 'Ana "Ä" O\'Neil \\ 茶',
    profile: { phone: "1", address: { city: "Köln" } },
  });
  const bo = await send("POST", at("/members"), { email: "bo@example.com", name: "Bo Berg", sponsorId: ana.id });
  const cy = await send("POST", at("/members"), { email: "cy@example.com", name: "Cy" });
  await send("POST", `/api/v1/desk/members/${ana.id}/pin`, { pin: "pin-4711" });
  await spend("rows", "a patch", "PATCH", at(`/members/${ana.id}`), {
    profile: { phone: null, address: { street: "" } },
  });
  await spend("results", "an overridden delete", "DELETE", at(`/members/${cy.id}`));

  const { data: tools } = await spend("rows", "a create of an array", "POST", at("/tools"), [
    { sku: "SAW", title: "Saw", cents: 1250, stock: 5, serial: "9007199254740993", labels: ["a,b", "NULL", ""] },
    { sku: "AXE", title: "=Axe\nheavy", cents: 900, kilograms: 0.1, tag: "7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1" },
    { sku: "AWL", title: "Awl", cents: 100, condition: "worn", archived: true },
  ]);
  const [saw, axe, awl] = tools;
  await spend("rows", "an upsert that updates", "POST", at("/tools?upsert=sku"), {
    sku: "SAW",
    title: "Bow saw",
    cents: 1300,
  });
  const pick = await spend("rows", "an upsert that creates", "POST", at("/tools?upsert=sku"), {
    sku: "PICK",
    title: "Pick",
    cents: 1,
  });
  await spend("results", "an upsert of an array", "POST", at("/tools?upsert=sku"), [{ sku: "AXE", stock: 2 }]);
  await spend("rows", "an increment", "POST", at(`/tools/${saw.id}/increment`), { stock: 2 });
  await spend("rows", "a replace in v2", "PUT", `/api/v2/rental/tools/${pick.id}`, {
    sku: "PICK",
    name: "Pickaxe",
    price: 7.5,
  });
  await spend("results", "an import", "POST", at("/tools/import"), "sku,title,cents\nHOE,Hoe,400\n", CSV);

  const out = await spend("rows", "a create of a tree", "POST", at("/bookings"), {
    ...{ number: 1, memberId: ana.id, deposit: "20.10", startsOn: "2026-03-04", pickup: "09:30:00" },
    dueAt: "2026-03-06T10:00:00.123456Z",
    lines: [{ toolId: saw.id, days: 2, rate: "2.30", scratches: [{ place: "Blade" }] }],
  });
  await spend("rows", "an action", "POST", at(`/bookings/${out.id}/lend`), undefined, { "if-match": '"1"' });
  const binned = await send("POST", at("/bookings"), {
    number: 2,
    lines: [{ toolId: saw.id, scratches: [{ place: "Grip" }] }, { toolId: axe.id }],
  });
  await send("DELETE", at(`/lines/${binned.lines[1].id}`));
  await spend("rows", "a delete that cascades", "DELETE", at(`/bookings/${binned.id}`));
  const midway = (await send("GET", "/api/v1/changes?limit=500")).next;
  const halfRead = (await send("GET", "/api/v1/changes?limit=3")).next;

  const { results } = await spend("rows", "a batch", "POST", "/api/v1/batch", {
    operations: [
      { method: "POST", path: "/rental/bookings", body: { number: 3, memberId: bo.id, deposit: 5 }, ref: "a" },
      { method: "POST", path: "/rental/bookings/$a/lines", body: { toolId: axe.id, days: 3, rate: "9" } },
      { method: "PATCH", path: "/rental/bookings/$a", body: { startsOn: "2025-12-31" } },
      { method: "PATCH", path: "/rental/tools?sku=HOE", body: { stock: 1 } },
    ],
  });
  const draft = results[0].body;
  await send("DELETE", at(`/bookings/${draft.id}`));
  await spend("rows", "a restore", "POST", at(`/bookings/${draft.id}/restore`));
  await spend("rows", "an update by filter", "PATCH", at("/bookings?number.in=1,3"), { notes: "Call first" });
  await spend("rows", "a delete by filter", "DELETE", at("/tools?sku=HOE"));
  const purged = await send("POST", at("/bookings"), { number: 4 });
  await spend("rows", "a purge", "DELETE", at(`/bookings/${purged.id}?purge=true`));
  const review = await spend("results", "a hooked create", "POST", at("/reviews"), {
    memberId: bo.id,
    text: " darn good ",
  });
  await spend("results", "a batch with a read", "POST", "/api/v1/batch", {
    operations: [
      { method: "PATCH", path: `/rental/tools/${awl.id}`, body: { stock: 1 } },
      { method: "GET", path: `/rental/members/${ana.id}` },
    ],
  });
  await spend("rows", "a plain store.batch", "POST", "/api/v1/desk/walk-ins", { number: 5, toolId: saw.id });
  await spend("results", "a hooked store.batch", "POST", "/api/v1/desk/sign-ups", {
    email: "di@example.com",
    name: "Di",
  });

  await newKey(acme, "clerk", { scopes: ["rental:write"], expiresAt: "2999-01-01T00:00:00Z" });
  await newKey(acme, "reader", { scopes: ["rental.tools:read"] });
  await newKey(acme, "guest", { scopes: ["*"], group: out.id });
  const revoked = await newKey(acme, "revoked", { scopes: ["*"] });
  await send("DELETE", `/admin/tenants/${acme.id}/keys/${revoked.id}`);
  await send("POST", at("/bookings"), { number: 6 }, { as: "clerk" });
  const billing = await storeBilling(recorder, acme, ana, pick);
  return { billing, acme, ana, bo, cy, saw, axe, out, binned, draft, purged, review, midway, halfRead };
}

/** Asks about what is stored, and changes nothing. */
export async function read(recorder: Recorder, stored) {
  const { record, recordPages } = recorder;
  await readBilling(recorder, stored.billing);
  const { acme, ana, bo, cy, saw, out, binned, purged, midway, halfRead } = stored;
  const get = (path, options?) => record("GET", `/api/v1/rental${path}`, undefined, { lacks: "pin-", ...options });

  for (const plural of ["members", "tools", "bookings", "lines", "scratches", "reviews"]) {
    for (const { id } of (await get(`/${plural}?deleted=include`)).data) await get(`/${plural}/${id}/history`);
  }
  for (const path of [
    "/bookings?sort=-deposit,number&count=true&fields=number",
    "/bookings?deleted=only&include=lines.scratches&fields=number,lines.days",
    "/bookings?member.name=Ana&include=member,lines.tool&fields=number,member.slug,lines.tool.sku",
    "/bookings?startsOn.inYear=2025&fields=number",
    "/bookings?sort=member.name&offset=1&limit=2&fields=number",
    `/bookings?fields=number&filter=${encodeURIComponent('{"or":[{"deposit":{"gt":10}},{"not":{"lines":{}}}]}')}`,
    "/bookings/searchByTool?sku=AXE&days=2&fields=number",
    "/bookings/aggregate?groupBy=status,startsOn.year&sum=deposit&avg=deposit&min=number&max=dueAt&countDistinct=memberId",
    "/lines/aggregate?groupBy=tool.sku&sum=total&having.count.gt=1&sort=-sum.total",
    "/tools?labels.has=NULL&cents.between=1000,2000&fields=sku",
    "/tools?title.contains=AXE&sku.nin=PICK&kilograms.null=false&fields=sku",
    "/tools?sort=-condition,sku&fields=sku",
    "/tools/searchByArchived?fields=sku",
    "/tools/export?fields=sku,title,serial,kilograms,labels",
    "/lines/export?format=ndjson&fields=total,tool.sku,parent.number",
    "/members?q=berg&fields=name",
    "/members/search?name=BERG&match=contains&ignoreCase=true&fields=name",
    "/members/new",
    `/members/${ana.id}?asOf=${ana.createdAt}`,
    `/members/${ana.id.toLowerCase()}`,
    `/bookings/${binned.id}?asOf=${binned.createdAt}`,
    `/bookings/${out.id}/lines/${out.lines[0].id}/scratches`,
    `/${out.id}/scratches?fields=place`,
    `/booking/${out.id}/line`,
    `/bookings/${binned.id}`,
    `/bookings/${purged.id}/history`,
    `/tools/${ana.id}`,
    "/members?pin=pin-4711",
    "/members?cursor=edited",
  ]) {
    await get(path, path.includes("pin=") && { lacks: undefined });
  }
  await get(`/tools/${saw.id}`, { headers: { "if-none-match": "*" } });
  await record("POST", "/api/v1/rental/tools/search", { example: { condition: "worn" }, filter: { stock: { gt: 0 } } });
  await record("GET", "/api/v2/rental/tools?price.gt=8&sort=-price", undefined, { lacks: '"tag"' });
  await record("GET", `/api/v2/rental/tools/${saw.id}/history?limit=2`);
  await record("GET", `/api/v1/entities/${out.lines[0].scratches[0].id}`);
  for (const { id } of [ana, bo, cy]) await record("GET", `/api/v1/desk/members/${id}`);
  await record("GET", "/api/v1/desk/report");

  await recordPages("/api/v1/rental/tools?limit=2&fields=sku");
  await recordPages("/api/v1/rental/bookings?sort=-startsOn,deposit&limit=1&fields=number");
  await recordPages("/api/v1/rental/lines/aggregate?groupBy=tool.sku&limit=1");
  await recordPages(`/api/v1/rental/members/${ana.id}/history?limit=2`);
  await record("GET", "/api/v1/changes?limit=500");
  await record("GET", `/api/v1/changes?limit=500&cursor=${midway}`, undefined, { databaseOnly: true });
  await record("GET", `/api/v1/changes?limit=4&cursor=${halfRead}`, undefined, { databaseOnly: true });

  for (const as of ["clerk", "reader", "guest", "revoked", "nobody"]) {
    await record("GET", "/whoami", undefined, { as });
    await get("/bookings?fields=number", { as });
  }
  await get("/members", { as: "globex", databaseOnly: true });
  await get(`/members/${ana.id}`, { as: "globex", databaseOnly: true });
  await recordPages("/admin/tenants?limit=1", { databaseOnly: true });
  await record("GET", `/admin/tenants/${acme.id}`);
  await recordPages(`/admin/tenants/${acme.id}/keys?limit=3`);
  for (const path of ["/health", "/docs", "/console"]) await record("GET", path, undefined, { as: "nobody" });
}

/** Carries on from what is stored. */
export async function write(recorder: Recorder, stored) {
  const { record } = recorder;
  const { acme, ana, bo, cy, saw, axe, out, binned, draft, review } = stored;
  const send = (method, path, body?, options?) => record(method, `/api/v1/rental${path}`, body, options);

  await send("POST", "/members", { email: "ANA@example.com", name: "Twin" });
  await send("POST", "/members", { email: "none", name: 1, pin: "1" });
  await send("POST", "/members", "{");
  await send(
    "POST",
    "/members",
    { email: "x@example.com", name: "X" },
    {
      headers: { "idempotency-key": "a create" },
      databaseOnly: true,
    },
  );
  await send("DELETE", `/members/${bo.id}`);
  await send("DELETE", `/tools/${saw.id}`);
  await send("POST", `/tools/${axe.id}/increment`, { stock: -9 });
  await send("PATCH", `/tools/${axe.id}`, { stock: 1, version: 1 });
  await send("PATCH", `/tools/${axe.id}`, { stock: 1 }, { headers: { "if-match": '"1"' } });
  await send("POST", `/bookings/${out.id}/lend`);
  await send("PATCH", `/lines/${out.lines[0].id}`, { days: 9 });
  await send("POST", `/lines/${binned.lines[0].id}/restore`);
  await send("PATCH", `/bookings/${draft.id}`, { notes: "Mine" }, { as: "clerk" });
  await send("DELETE", `/reviews/${review.id}`, undefined, { as: "clerk" });
  await send("DELETE", "/reviews?text=x");
  await send("POST", "/tools/import", "sku,title,cents\nSAW,Twin,1\n", { headers: CSV });

  await send("PATCH", `/members/${ana.id}`, { name: "Ana Lind", profile: { phone: "2" } });
  await send("POST", `/bookings/${binned.id}/restore`);
  await send("GET", `/bookings/${binned.id}/lines?deleted=include&include=scratches`);
  await send("POST", "/members", { email: cy.email, name: "Cy Again", credit: "9" });
  await send("POST", `/members/${cy.id}/restore`);
  await send("GET", `/members/${ana.id}/history`);
  await send("GET", `/members/${ana.id}?asOf=${ana.createdAt}`);
  await send("PATCH", `/reviews/${review.id}`, { text: "Fine" });
  await send("POST", `/bookings/${out.id}/takeBack`);
  await send("POST", "/bookings", { number: 7, lines: [{ toolId: saw.id, scratches: [{ place: "Tip" }] }] });
  await send("DELETE", `/scratches/${out.lines[0].scratches[0].id}`);
  await record("PATCH", `/api/v2/rental/tools/${axe.id}`, { price: 9.99 });
  await record("POST", `/api/v1/desk/bookings/${draft.id}/waive`);
  await record("GET", `/api/v1/desk/members/${bo.id}`);
  await record("POST", `/admin/tenants/${acme.id}/keys`, { name: "Later", scopes: ["rental:read"] });
  await record("PATCH", `/admin/tenants/${acme.id}`, { name: "Acme Ltd" });
  await writeBilling(recorder, stored.billing);
}
