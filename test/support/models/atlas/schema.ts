import { text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

// Entities that one request can create, and that refer to each other in every direction.

export const trip = entity("trip", {
  prefix: "trp",
  columns: {
    code: text(),
    owner: text(),
    sequelId: ref((): { prefix: "trp" } => trip),
    sequelCode: text(),
    startId: ref((): { prefix: "stp" } => stop, { inverse: false }),
    endId: ref((): { prefix: "stp" } => stop, { inverse: false }),
    endName: text(),
    rivalId: ref((): { prefix: "trp" } => trip),
  },
  unique: ["code"],
  copies: { sequelCode: "sequel.code", endName: "end.name" },
  reveal: ["sequelCode"],
});

/** It is declared before the stops that it copies from. */
export const leg = entity("leg", {
  prefix: "leg",
  parent: trip,
  columns: { toId: ref((): { prefix: "stp" } => stop), toName: text() },
  copies: { toName: "to.name" },
  reveal: ["toName"],
});

export const stop = entity("stop", { prefix: "stp", parent: trip, columns: { name: text() } });

export const pairing = entity("pairing", {
  prefix: "pai",
  parent: trip,
  columns: { otherId: ref(trip, { inverse: false }).notNull() },
  manyToMany: { followers: "otherId", leaders: "parentId" },
});

/** A hook notes the id that it was shown. */
export const postcard = entity("postcard", { prefix: "pcd", columns: { seenId: text() } });

/** An override of `create` answers with the guide of that name, if there is one. */
export const guide = entity("guide", { prefix: "gid", columns: { name: text().notNull(), seenId: text() } });
export const badge = entity("badge", { prefix: "bdg", columns: { guideId: ref(guide) } });
