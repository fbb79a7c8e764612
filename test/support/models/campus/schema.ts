import { sql } from "drizzle-orm";
import { integer, jsonb, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

// References, followed backwards or not.

export const person = entity("person", {
  prefix: "per",
  plural: "people",
  columns: {
    name: text().notNull(),
    nickname: text(),
    isPrivate: integer(),
    mentorId: ref((): { prefix: "per" } => person, { inverse: "pupils" }),
    rivalId: ref((): { prefix: "per" } => person),
    badges: integer(),
  },
});
const personId = () => ref(person);
const oneWay = () => ref(person, { inverse: false });
export const letter = entity("letter", { prefix: "let", columns: { fromId: oneWay(), toId: oneWay() } });
export const loan = entity("loan", {
  prefix: "lon",
  columns: {
    lenderId: ref(person, { inverse: "credits" }),
    borrowerId: personId(),
    witnessId: ref(person, { inverse: false }),
  },
});
export const tip = entity("tip", { prefix: "tip", columns: { sourceId: personId() }, hidden: ["sourceId"] });
export const vote = entity("vote", {
  prefix: "vot",
  columns: { voterId: personId() },
  operations: { except: ["list"] },
});
/** A person has a field of this plural. */
export const badge = entity("badge", { prefix: "bdg", columns: { holderId: oneWay() } });
export const prize = entity("prize", { prefix: "prz", columns: { winnerId: personId() } });
/** It has the names of a list's parameters. */
export const tally = entity("tally", { prefix: "tly", columns: { counts: integer(), includeId: personId() } });

// Many to many.

export const club = entity("club", { prefix: "clb", columns: { name: text() } });
/** A link with no parent. */
export const membership = entity("membership", {
  prefix: "mbs",
  columns: { clubId: ref(club).notNull(), memberId: personId().notNull(), note: text() },
  manyToMany: { clubs: "clubId", members: "memberId" },
  deletion: "hard",
});
/** A link of a kind to itself. */
export const follow = entity("follow", {
  prefix: "flw",
  parent: person,
  columns: { followedId: ref(person, { inverse: false }).notNull() },
  manyToMany: { following: "followedId", followers: "parentId" },
});
/** A link with a value of its own. */
export const office = entity("office", {
  prefix: "off",
  parent: club,
  columns: { officerId: personId().notNull(), title: text().notNull() },
  manyToMany: { officers: "officerId", ledClubs: "parentId" },
});

// Trees.

export const course = entity("course", {
  prefix: "crs",
  columns: {
    title: text(),
    status: text({ enum: ["open", "closed"] })
      .notNull()
      .default("open"),
  },
  lifecycle: {
    field: "status",
    actions: { close: { from: "open", to: "closed" } },
    states: { closed: { freezesDescendants: true } },
  },
});
export const lesson = entity("lesson", {
  prefix: "lsn",
  parent: course,
  columns: {
    place: integer().notNull(),
    title: text(),
    owner: text(),
    plan: jsonb(),
    secret: text(),
    afterId: ref((): { prefix: "lsn" } => lesson),
  },
  unique: [["parentId", "place"]],
  hidden: ["secret"],
  checks: ({ place }) => ({ place: sql`${place} > 0` }),
});
export const exercise = entity("exercise", { prefix: "exr", parent: lesson, columns: { text: text() } });
export const grade = entity("grade", {
  prefix: "grd",
  parent: course,
  columns: { mark: integer() },
  operations: "appendOnly",
});
export const bookmark = entity("bookmark", { prefix: "bmk", columns: { exerciseId: ref(exercise) } });
export const enrolment = entity("enrolment", {
  prefix: "enr",
  parent: course,
  columns: { studentId: personId().notNull() },
  manyToMany: { students: "studentId", courses: "parentId" },
});
export const log = entity("log", { prefix: "log", columns: { text: text() } });
