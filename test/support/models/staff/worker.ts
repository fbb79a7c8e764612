import { createApi } from "kindred-api";
import * as v from "valibot";
import * as providers from "./providers.ts";
import { badge, clinic, employee, team } from "./schema.ts";

const domains = { hr: [team, clinic, employee, badge] };
const PRIVATE = ["passport", "bornOn", "salary", "clinicId"];

const staff = (options) =>
  createApi({ domains, ...options })
    .extend(employee, {
      finders: {
        searchByPassport: { params: { number: v.string() }, where: ({ number }) => ({ passport: number }) },
        searchByName: { params: { text: v.string() }, where: ({ text }) => ({ name: text }) },
      },
    })
    .extend(clinic, { access: ({ claims }) => (claims?.isLocum ? { name: "Locum" } : {}) })
    .version("v2", employee, { rename: { bonus: "extra", salary: "pay" } })
    .roles({
      support: {
        "hr.teams": { can: ["read", "update", "delete"] },
        "hr.clinics": { can: ["read"] },
        "hr.badges": { can: ["read", "create"] },
        "hr.employees": {
          can: ["read", "create", "update", "bulk"],
          readable: { except: PRIVATE },
          writable: { except: ["bonus"] },
        },
      },
      accountant: {
        "hr.teams": { can: ["list"], readable: ["payroll"] },
        "hr.employees": { readable: [] },
      },
      kiosk: { "hr.teams": { can: ["get"] }, "hr.employees": { can: ["get"] }, "hr.clinics": { can: ["create"] } },
      porter: { "hr.badges": { can: ["update"], readable: { except: ["employeeId"] } } },
      member: { "hr.teams": { can: ["read"] } },
    });

const api = staff({
  ownersManageKeys: true,
  jwt: { identify: ({ org_id, role, scopes }) => ({ organization: org_id, role, scopes }) },
});

/** Passes a call on to the caller's repository. */
api.post("/api/v1/own/:kind/:method", async (c) => {
  const repository = c.var.repo(c.req.param("kind"));
  return c.json({ result: await repository[c.req.param("method")](...(await c.req.json())) });
});

api.route(
  "/hooked",
  staff().extend(employee, {
    hooks: { beforeUpdate: (_changes, { current }) => ({ seenByHook: `${current.salary}`, bonus: "9" }) },
  }),
);
api.route(
  "/overridden",
  staff().extendAll({
    methods: (base) => ({ findMany: (options) => base.findMany(options) }),
    allowBypass: { findMany: "all" },
  }),
);
for (const [name, jwt] of Object.entries(providers)) api.route(`/${name}`, staff({ jwt }));

export default api;
