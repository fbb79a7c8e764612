import { createApi, Problem } from "kindred-api";
import { createEvents } from "kindred-api/events";
import { diary, enclosure, letter, parcel, receipt } from "./schema.ts";

const api = createApi({
  domains: { post: [letter, enclosure, diary, parcel, receipt] },
  retention: { deletedDays: 0 },
  ownersManageKeys: true,
  jwt: { identify: ({ tenant, organization, scope }) => ({ tenant, organization, scopes: scope?.split(" ") }) },
})
  .extend(enclosure, {
    hooks: {
      afterCreate: ({ name }) => {
        if (name === "Refused") throw new Problem("forbidden", "Not this one.");
      },
    },
  })
  .roles({
    writer: { "post.letters": { can: ["read", "create", "history"], rows: ({ actor }) => ({ createdBy: actor }) } },
  })
  .version("v2", letter, { rename: { subject: "title" }, omit: ["body"] });

// The objects share this isolate, so a test can move their clock, and have them look at what is due.
const realNow = Date.now;
let skipped = 0;
Date.now = () => realNow() + skipped;
api.post("/clock/:seconds", (c) => {
  skipped = c.req.param("seconds") === "0" ? 0 : skipped + 1_000 * Number(c.req.param("seconds"));
  return c.body(null, 204);
});

const Subscribed = createEvents(api)
  .subscribe("record", parcel, ["create", "delete"], async (event, { store, env, tenant, deliveryId, attempt }) => {
    if (event.changes.name?.to === "Fragile" && attempt < 2) throw new Error(`It broke, with ${env.ADMIN_TOKEN}.`);
    const call = JSON.stringify({
      event,
      code: event.changes.code?.to,
      tenant,
      deliveryId,
      attempt,
      hasBinding: "EVENTS" in env,
    });
    await store.repo(receipt).create({ call });
  })
  .subscribe("stamp", parcel, ["update"], ({ id, changes }, { store }) =>
    store.repo(parcel).update(id, { name: `${changes.name?.to}!` }),
  );

/** Counts rows as Cloudflare charges for them: what SQLite reports, and one for each value and each alarm. */
function meter({ storage }) {
  const rows = { read: 0, written: 0 };
  const exec = storage.sql.exec.bind(storage.sql);
  storage.sql.exec = (...query) => {
    const cursor = exec(...query);
    const found = cursor.toArray();
    rows.read += cursor.rowsRead;
    rows.written += cursor.rowsWritten;
    return { toArray: () => found };
  };
  for (const [owner, method, count] of [
    [storage.kv, "get", "read"],
    [storage.kv, "put", "written"],
    [storage, "setAlarm", "written"],
  ]) {
    const call = owner[method].bind(owner);
    owner[method] = (...given) => {
      rows[count] += 1;
      return call(...given);
    };
  }
  return rows;
}

/** An alarm goes by the real clock, so this runs what is due by the moved one. It also shows a test all that is stored. */
export class Events extends Subscribed {
  constructor(state, env) {
    super(state, env);
    this.storage = state.storage;
    this.rows = meter(state);
  }

  async fetch(request) {
    const { pathname } = new URL(request.url);
    if (pathname === "/run") await this.storage.deleteAlarm().then(() => this.alarm());
    if (pathname === "/forget-disabler") {
      this.storage.kv.put("webhook", { ...this.storage.kv.get("webhook"), disabledBy: undefined });
      return Response.json({});
    }
    if (pathname === "/unbucket")
      return Response.json(this.storage.sql.exec("update deliveries set bucket = null").toArray());
    if (pathname === "/run" || pathname === "/rows")
      return Response.json({ ...this.rows, alarm: await this.storage.getAlarm() });
    if (pathname === "/tick") await this.alarm();
    else if (pathname !== "/stored") return super.fetch(request);
    const hasQueue =
      this.storage.sql.exec("select 1 from sqlite_master where name = 'deliveries'").toArray().length > 0;
    const deliveries = hasQueue ? this.storage.sql.exec("select * from deliveries").toArray() : [];
    return Response.json({
      values: Object.fromEntries(this.storage.kv.list()),
      deliveries,
      alarm: await this.storage.getAlarm(),
    });
  }
}

api.get("/objects/:name/:path", (c) =>
  c.env.EVENTS.getByName(c.req.param("name")).fetch(`https://object.invalid/${c.req.param("path")}`),
);

export default api;
