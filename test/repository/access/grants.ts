import { KINDS } from "../../tenancy/probes.ts";

// The roles of the reference app, stated again as the routes that each has, by kind.

const LISTS = [
  ...["", "/search", "/export", "/searchByItems", "/searchByItems/export"].map((below) => `GET collection${below}`),
  ...["POST collection/search", "GET collection/new"],
];
const READS = [...LISTS, "GET entity", "GET entity/history", "GET collection/aggregate"];
const CREATES = ["POST collection", "POST collection/import"];
const UPDATES = ["PUT entity", "PATCH entity", "PATCH collection", "POST entity/increment"];
const WRITES = [...READS, ...CREATES, ...UPDATES, "DELETE entity", "DELETE collection", "POST entity/restore"];
const SHARES = [
  "POST /sales/orders/{id}/shares",
  "GET /sales/orders/{id}/shares",
  "DELETE /sales/orders/{id}/shares/{share}",
];

const ROLES = {
  clerk: {
    customer: READS,
    tag: READS,
    product: [...READS, ...UPDATES],
    order: [
      ...READS,
      ...CREATES,
      ...UPDATES,
      ...SHARES,
      "POST entity/place",
      "POST entity/cancel",
      "POST entity/duplicate",
    ],
    item: WRITES,
    package: WRITES,
  },
  auditor: { customer: READS, order: READS, item: READS },
  orderViewer: { order: [...LISTS, "GET entity"], item: [...LISTS, "GET entity"] },
  public: { enquiry: ["POST collection", "GET collection/new"] },
};

const CLERK = { roles: ["clerk"], withheld: { customer: "email" } };
const BOTH = { roles: ["clerk", "auditor"], withheld: { order: "freight" } };

/** The callers of cast-people.ts who have a place in the tenant. `withheld` has a field that a kind's reads must lack. */
export const HOLDERS = {
  clerkKey: CLERK,
  clerk: CLERK,
  auditor: { roles: ["auditor"], withheld: { order: "freight" } },
  keyOfBoth: BOTH,
  memberOfBoth: BOTH,
  share: { roles: ["orderViewer"], withheld: { order: "notes" } },
  otherShare: { roles: ["orderViewer"] },
  public: { roles: ["public"] },
  owner: { roles: ["owner"] },
};

/**
 * What a caller gets from a route, for entities that the tenant's first key created: `served`, `refused`, or `hidden` if it
 * has the route but doesn't see the entity.
 */
export function verdictOf(who, route, kind, path) {
  if (who === "owner") return "served";
  const { roles } = HOLDERS[who];
  const has = (role) =>
    ROLES[role][kind]?.includes(route) && !path.includes("purge") && !(role === "orderViewer" && path.includes("asOf"));
  const isOfAnOrder = [kind, ...KINDS[kind].ancestors].includes("order");
  const reaches = (role) => !isOfAnOrder || (role !== "clerk" && who !== "otherShare");
  const granting = roles.filter(has);
  if (granting.length === 0) return "refused";
  if (granting.some(reaches) || (kind === "order" && CREATES.includes(route))) return "served";
  // One role has the write, and only another sees the entity.
  const isSeen = roles.some((role) => ROLES[role][kind] && reaches(role));
  return isSeen && !route.includes("collection") ? "refused" : "hidden";
}
