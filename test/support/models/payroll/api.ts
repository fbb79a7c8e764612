import { createApi } from "kindred-api";
import { crew, pass, worker } from "./schema.ts";

const READ = { can: ["read"] } as const;
const OTHERS = { "hr.crews": READ, "hr.passes": { can: ["write"] } } as const;

export const payroll = () =>
  createApi({ domains: { hr: [crew, worker, pass] } }).roles({
    all: { ...OTHERS, "hr.workers": READ },
    noEntry: OTHERS,
    emptyEntry: { ...OTHERS, "hr.workers": {} },
    creator: { ...OTHERS, "hr.workers": { can: ["create"] } },
    getter: { ...OTHERS, "hr.workers": { can: ["get"] } },
    someRows: { ...OTHERS, "hr.workers": { ...READ, rows: () => ({ name: "Bob" }) } },
    someCrews: { ...OTHERS, "hr.crews": { ...READ, rows: () => ({ name: "Deck" }) }, "hr.workers": READ },
    named: { "hr.crews": { ...READ, readable: ["holidays"] }, "hr.passes": { ...READ, readable: ["holder"] } },
  });
