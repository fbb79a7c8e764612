import { eq, sql } from "drizzle-orm";
import { type Caller, createApi, type HookContext, type Id, operator, Problem, type Row } from "kindred-api";
import { createEvents, type EntityEvent, type SubscriberContext } from "kindred-api/events";
import { xlsx } from "kindred-api/xlsx";
import * as v from "valibot";
import {
  archival,
  booking,
  charge,
  invoice,
  invoiceLabel,
  label,
  line,
  member,
  notice,
  review,
  scratch,
  tool,
} from "./schema.ts";

const inYear = operator({
  types: ["date", "instant"],
  operand: v.pipe(v.number(), v.integer()),
  sql: (column, year) => sql`extract(year from ${column}) = ${year}`,
});

const ownBookings = ({ actor, scopes }: Caller) => (scopes.includes("rental:write") ? { createdBy: actor } : {});

function keepLabel({ name }: Row<typeof label>, { event, cascade }: HookContext): void {
  if (name === "Kept" && !cascade) throw new Problem("invalid_state", `This label refuses ${event}.`);
}

const api = createApi({
  domains: { rental: [member, tool, booking, line, scratch, review, label, invoice, charge, invoiceLabel, notice] },
  operators: { inYear },
  retention: { deletedDays: 30 },
  statementTimeoutMs: 30_000,
  openapi: { title: "Tool rental" },
  jwt: { identify: ({ org_id, role }: { org_id?: string; role?: string }) => ({ organization: org_id, role }) },
  ownersManageKeys: true,
  xlsx,
})
  .extend(label, { hooks: { beforeDelete: keepLabel } })
  .extend(booking, {
    access: ownBookings,
    finders: {
      searchByTool: {
        params: { sku: v.string(), days: v.optional(v.number(), 1) },
        where: ({ sku, days }) => ({ lines: { tool: { sku }, days: { gte: days } } }),
      },
    },
  })
  .extend(member, {
    methods: (base, store) => ({
      reviewCount: (id: Id<"mem">) => store.repo(review).count({ where: { memberId: id } }),
      async delete(id, options) {
        if (Number((await base.findById(id))?.credit) > 0) throw new Problem("invalid_state", "Pay out first.");
        return base.delete(id, options);
      },
    }),
  })
  .extend(review, {
    hooks: {
      beforeCreate: ({ text }) => ({ text: text.trim() }),
      afterCreate: (row, { store }) => store.repo(member).increment(row.memberId, { credit: "0.50" }),
      beforeUpdate: (changes, { current }) => ({ text: `${changes.text} (was: ${current.text})` }),
      beforeDelete: (_row, { caller }) => {
        if (!caller.scopes.includes("*")) throw new Problem("forbidden", "Only the owner deletes reviews.");
      },
      afterLoad: ({ text }) => ({ text: text.replaceAll("darn", "****") }),
    },
  })
  .extend(archival, { finders: { searchByArchived: { params: {}, where: () => ({ archived: true }) } } })
  .extendAll({ methods: (base) => ({ oldest: () => base.findOne({ sort: "id" }) }) })
  .roles({
    cashier: {
      "rental.members": { can: ["read"], readable: { except: ["email"] } },
      "rental.tools": { can: ["read", "update"], writable: ["stock"] },
      "rental.invoices": { can: ["write"], rows: ({ actor }) => ({ createdBy: actor }) },
      "rental.charges": { can: ["write"] },
    },
  })
  .version("v2", tool, {
    rename: { title: "name", cents: "price" },
    map: { cents: { schema: v.number(), show: (cents) => cents / 100, store: (euros) => Math.round(euros * 100) } },
    omit: ["tag"],
  });

api.get("/whoami", api.authenticate, (c) => c.json(c.var.caller));

api.get("/api/v1/desk/members/:id", async (c) => {
  const id = member.id(c.req.param("id"));
  const members = c.var.repo(member);
  return c.json({
    found: await c.var.store.find(id, { deleted: "include" }),
    changes: (await members.history(id)).data,
    reviews: await members.reviewCount(id),
  });
});

api.get("/api/v1/desk/report", async (c) => {
  const store = api.store(c.env, c.var.caller.tenant, { actor: "report" });
  const { table } = line;
  return c.json({
    oldest: await store.repo("rental.tool").oldest(),
    dear: await store.repo(tool).query(sql`select * from tools where cents >= ${1000} order by sku`),
    bySql: await store.repo(booking).count({ where: ({ number }) => sql`${number} % 2 = 1` }),
    days: await store.db
      .select({ booking: table.parentId, days: table.days })
      .from(table)
      .where(eq(table.live, true))
      .orderBy(table.id),
  });
});

api.post("/api/v1/desk/members/:id/pin", async (c) => {
  const { pin } = await c.req.json<{ pin: string }>();
  const { version } = await c.var.repo(member).update(member.id(c.req.param("id")), { pin });
  return c.json({ version });
});

api.post("/api/v1/desk/walk-ins", async (c) => {
  const { number, toolId } = await c.req.json<{ number: number; toolId: Id<"tol"> }>();
  const made = await c.var.store.batch(
    (repo) => {
      const first = repo(booking).create({ number });
      return [first, repo(line).under(first.id).create({ toolId }), repo(tool).increment(toolId, { stock: -1 })];
    },
    { idempotencyKey: c.req.header("Idempotency-Key") },
  );
  return c.json(made, 201);
});

api.post("/api/v1/desk/sign-ups", async (c) => {
  const input = v.parse(member.schemas.create, await c.req.json());
  const made = await c.var.store.batch(
    (repo) => {
      const first = repo(member).create(input);
      return [first, repo(review).create({ memberId: first.id, text: " Joined " })];
    },
    { idempotencyKey: c.req.header("Idempotency-Key") },
  );
  return c.json(made, 201);
});

api.post("/api/v1/desk/bookings/:id/waive", async (c) => {
  const waived = await c.var.store.transaction(
    async (tx) => {
      const { id, deposit, memberId } = await tx.lock(booking, booking.id(c.req.param("id")), { extent: "group" });
      if (memberId) await tx.repo(member).increment(memberId, { credit: deposit });
      return tx.repo(booking).update(id, { deposit: 0 });
    },
    { isolation: "read committed" },
  );
  return c.json(waived);
});

async function writeNotice({ id }: EntityEvent<typeof invoice>, { store }: SubscriberContext<typeof api>) {
  const found = await store.repo(invoice).findById(id, { deleted: "include" });
  await store.repo(notice).create({ text: `Invoice ${found?.number}` });
}

export const Events = createEvents(api).subscribe("notices", invoice, ["create"], writeNotice);
export default api;
