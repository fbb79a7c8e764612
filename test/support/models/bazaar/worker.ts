import { createApi } from "kindred-api";
import { createEvents } from "kindred-api/events";
import { buyer, deal, detail, diary, enquiry, lot, member, wish } from "./schema.ts";

const api = createApi({
  domains: { market: [buyer, deal, lot, diary], desk: [enquiry, wish, detail], team: [member] },
  members: member,
  signUp: true,
  jwt: { identify: ({ sub, email, name }) => ({ person: sub, email, name }) },
  shares: { "market.deals": "dealViewer", "market.diaries": "diaryViewer" },
})
  .extend(diary, { access: ({ actor, role }) => (role === "diarist" ? { createdBy: actor } : {}) })
  .extend(buyer, { queries: { card: { returns: buyer, run: ({ entity }) => entity } } })
  .roles({
    greeter: {
      manage: ["keys"],
      "market.buyers": { operations: ["card"], rows: ({ actor }) => ({ createdBy: actor }) },
    },
    host: { manage: ["keys"], "market.buyers": { operations: ["card"], readable: { except: ["name"] } } },
    usher: { "market.buyers": { operations: ["card"] } },
    // It can't read details, so it is not shown their count.
    wisher: { manage: ["keys", "webhooks"], "desk.wishes": { can: ["read"] } },
    counter: { "desk.wishes": { can: ["read"], readable: ["name", "size"] } },
    ownCounter: {
      "desk.wishes": { can: ["read"], readable: ["name", "size"], rows: ({ actor }) => ({ createdBy: actor }) },
    },
    personnel: { manage: ["members", "keys"], "market.buyers": { can: ["read"] } },
    manager: {
      manage: ["keys", "webhooks"],
      "market.buyers": { can: ["write"] },
      "market.deals": { can: ["read"], readable: { except: ["notes"] } },
      "market.lots": { can: ["read"] },
    },
    lead: {
      manage: ["keys", "webhooks"],
      "market.deals": { can: ["write"], rows: ({ actor }) => ({ createdBy: actor }) },
      "market.lots": { can: ["read"] },
    },
    reader: { "market.buyers": { can: ["read"] } },
    ownBuyers: { "market.buyers": { can: ["write"], rows: ({ actor }) => ({ createdBy: actor }) } },
    ownDeals: { "market.deals": { can: ["read"], rows: ({ actor }) => ({ createdBy: actor }) } },
    lotReader: { "market.lots": { can: ["read"] } },
    seller: {
      "market.deals": { can: ["write", "share"], rows: () => ({ desk: "front" }) },
      "market.lots": { can: ["read"], rows: () => ({ sealed: false }) },
    },
    priceBlind: {
      "market.deals": { can: ["read", "share"] },
      "market.lots": { can: ["read"], readable: { except: ["price"] } },
    },
    diarist: { manage: ["keys"], "market.diaries": { can: ["write", "share"] } },
    dealViewer: {
      "market.deals": { can: ["get", "list"], readable: { except: ["notes"] } },
      "market.lots": { can: ["get", "list"] },
    },
    diaryViewer: { "market.diaries": { can: ["get"] } },
    public: {
      "desk.enquiries": { can: ["create"] },
      "desk.wishes": { can: ["create", "get", "list"], rows: ({ actor }) => ({ createdBy: actor }) },
      "desk.details": { can: ["create"] },
    },
  });

api.get("/api/v1/own", (c) => c.json({ actor: c.var.caller.actor }));
api.get("/elsewhere", api.authenticate, (c) => c.json({ actor: c.var.caller.actor }));

export const Events = createEvents(api);
export default api;
