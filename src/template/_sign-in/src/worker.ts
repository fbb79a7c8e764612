import { createApi } from "kindred-api";
import { createSignIn } from "kindred-api/sign-in";
import { item, member, order } from "./schema.ts";

const api = createApi({
  domains: { sales: [order, item], team: [member] },
  timeZone: "UTC",
  members: member,
  signUp: true,
  // `npm start` prints each mail. Before you deploy, add the option `mail`: see node_modules/kindred-api/docs/mail.md.
}).roles({
  clerk: {
    "sales.orders": { can: ["read", "create", "update"] },
    "sales.items": { can: ["read", "create", "update", "delete"] },
  },
});

createSignIn(api);

export default api;
