import { createApi, Problem } from "kindred-api";
import * as schema from "./schema.ts";

const { account, journal, voucher } = schema;

const api = createApi({ domains: { books: Object.values(schema) }, retention: { deletedDays: 7 } }).extend(voucher, {
  hooks: {
    afterCreate: ({ name }, { store }) => store.repo(journal).create({ name: `For ${name}` }),
    beforeUpdate: ({ name }) => ({ name: name?.toUpperCase() }),
  },
});

/** Reads, decides and writes back, which is right only under the locks or the isolation that the body asks for. */
api.post("/api/v1/transfer", async (c) => {
  const { from, to, amount, lock, isolation } = await c.req.json();
  let attempts = 0;
  await c.var.store.transaction(
    async (tx) => {
      attempts++;
      const accounts = tx.repo(account);
      const read = (id) => (lock ? tx.lock(account, id, { extent: lock }) : accounts.findById(id));
      const [payer, payee] = [await read(from), await read(to)];
      await accounts.update(to, { balance: Number(payee.balance) + amount });
      if (Number(payer.balance) < amount) throw new Problem("out_of_bounds", "The payer has too little.");
      await accounts.update(from, { balance: Number(payer.balance) - amount });
    },
    { isolation },
  );
  return c.json({ attempts });
});

/** Opens each account that it can, and carries on after those that it can't. */
api.post("/api/v1/open-accounts", async (c) => {
  const codes = await c.req.json();
  const outcomes = await c.var.store.transaction(async (tx) => {
    const open = (code) => tx.repo(account).create({ code });
    const settled = await Promise.allSettled(codes.map(open));
    return settled.map((outcome) => (outcome.status === "fulfilled" ? "opened" : outcome.reason.code));
  });
  return c.json(outcomes);
});

export default api;
