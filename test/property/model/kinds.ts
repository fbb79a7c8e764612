// The entities of test/support/models/planner, stated again without the library.
//
// A field without `default` is required. `samples` are the values that the generator draws, few so that they collide,
// and `invalid` those that `valid` refuses.

const WORDS = ["tea", "team", "Ríce", "ice"];
const PEOPLE = ["ann", "ann", "bob", "eve"];
const CODES = ["a", "b", "c", "d", "e", "f"];
const OBJECTS = [{ a: 1 }, { b: { x: 1 } }, { b: { y: 2 } }, { c: 3, b: { x: null } }, { a: null }, { a: 2, c: [1] }];

const text = (samples) => ({ type: "text", samples, invalid: [7], valid: (value) => typeof value === "string" });
const optional = (field) => ({ ...field, default: null });
const json = optional({ type: "json", samples: OBJECTS });
const reference = (target) => optional({ type: "id", target });
const number = (samples, more) => ({ type: "number", samples, invalid: ["many"], valid: Number.isInteger, ...more });
const bounded = (samples, most, more) =>
  number(samples, { invalid: [-1, most + 1], valid: (value) => value >= 0 && value <= most, ...more });
const day = (days) =>
  optional({
    type: "date",
    samples: days.map((one) => `2030-01-0${one}`),
    invalid: ["soon"],
    valid: (value) => /^\d{4}-/.test(value),
  });
/** Of an ordered list. order.ts settles it at the end of a write. History leaves out what `isUnrecorded`. */
const position = number([1, 1, 2, 3, 9], {
  invalid: [0],
  valid: (value) => value >= 1,
  default: undefined,
  isUnrecorded: true,
});

/** Input can't give it. rules.ts does, as the row is stored. */
const ruled = (name, field) => ({ [name]: { ...field, readOnly: true, derive: (row) => row[name] } });
/** `needs` is the kind that a caller must be able to read in full to see the field. A revealed one has none. */
const rollup = (name, needs, more) => ruled(name, number([0, 1, 2, 8], { isUnrecorded: true, needs, ...more }));

export const KINDS = {
  label: {
    prefix: "lab",
    fields: {
      code: text(CODES),
      name: text(WORDS),
      owner: optional(text(PEOPLE)),
      partOfId: reference("label"),
      ...rollup("load", "task", { isAcross: true }),
    },
    unique: [["code"]],
    search: ["name"],
  },
  project: {
    prefix: "prj",
    fields: {
      name: text(WORDS),
      code: optional(text(CODES)),
      labelId: reference("label"),
      status: { ...text(["draft", "active", "paused", "closed"]), default: "draft" },
      notes: optional(text(WORDS)),
      budget: bounded([4, 10, 15, 20], 20, { default: 10 }),
      spent: number([0, 3, 5, 11], { default: 0 }),
      settings: json,
      secret: optional({ ...text(WORDS), hidden: true }),
      grade: number([1, 2], { default: 0, readOnly: true }),
      ...rollup("hours"),
      ...rollup("openTasks", "task"),
      ...rollup("longest"),
      ...rollup("blockCount", "block"),
      ...ruled("serial", number([1, 2], { isSequence: true })),
    },
    unique: [["code"]],
    uniqueIf: { name: ({ status }) => status !== "draft" },
    search: ["name", "notes"],
    checks: { spent: ({ spent, budget }) => spent <= budget },
    lifecycle: {
      field: "status",
      actions: {
        start: { from: ["draft", "paused"], to: "active" },
        pause: { from: ["draft", "active"], to: "paused" },
        close: { from: ["active", "paused"], to: "closed" },
        abandon: {
          from: ["draft", "active"],
          to: "closed",
          when: ({ openTasks }) => openTasks <= 1,
          input: ["grade"],
          optionalInput: ["budget", "settings", "labelId"],
        },
      },
      states: {
        active: { editable: ["name", "notes", "spent", "settings"] },
        paused: { freezesDescendants: true },
        closed: { editable: ["notes"], freezesDescendants: true, deletable: false },
      },
    },
  },
  member: {
    prefix: "mem",
    parent: "project",
    isOrdered: true,
    fields: { who: text(PEOPLE), title: optional(text(WORDS)), position },
    unique: [["parentId", "who"]],
  },
  task: {
    prefix: "tsk",
    parent: "project",
    fields: {
      title: text(WORDS),
      ticket: optional(number([1, 2, 3, 4, 5, 6])),
      labelId: reference("label"),
      state: { ...text(["open", "done"]), default: "open" },
      hours: bounded([0, 2, 5, 8], 8, { default: 1 }),
      summary: { ...text(["tea 1h", "ice 2h"]), derive: ({ title, hours }) => `${title} ${hours}h` },
      memo: optional({ ...text(WORDS), transform: (memo) => `re: ${memo}` }),
      details: { ...json, valid: (details) => Object.keys(details).length <= 2 },
      ...ruled("position", number([1, 2, 3], { isSequence: true })),
      ...ruled("labelCode", { ...text(CODES), needs: "label" }),
      ...ruled("labelName", { ...text(WORDS), needs: "label" }),
      ...ruled("projectSecret", { ...text(WORDS), hidden: true, needs: "project" }),
      startsOn: day([1, 1, 2, 3]),
      endsOn: day([2, 3, 3, 4]),
    },
    unique: [["ticket"]],
    noOverlap: { per: "labelId", from: "startsOn", to: "endsOn", where: ({ state }) => state === "open" },
    lifecycle: {
      field: "state",
      actions: {
        finish: { from: ["open"], to: "done" },
        reopen: { from: ["done"], to: "open" },
        drop: {
          from: ["open"],
          to: "done",
          when: (_task, { parent, children }) => children("block").length === 0 && parent?.hours <= 6,
          input: ["hours"],
          optionalInput: ["memo", "ticket"],
        },
      },
      states: { done: { editable: ["title", "details"], freezesDescendants: true, deletable: false } },
    },
  },
  block: { prefix: "blk", parent: "task", fields: { who: text(PEOPLE), reason: optional(text(WORDS)) }, unique: [] },
  sticker: {
    prefix: "stk",
    parent: "task",
    isLink: true,
    isOrdered: true,
    fields: { labelId: { type: "id", target: "label" }, note: optional(text(WORDS)), position },
    unique: [["parentId", "labelId"]],
  },
  calendar: {
    prefix: "cal",
    isSingle: true,
    fields: { name: optional(text(WORDS)), days: number([4, 6], { default: 5 }) },
    unique: [],
  },
};

export const KIND_NAMES = Object.keys(KINDS);
export const SINGLE_ID = "calendar1";

export const pluralOf = (kind) => `${kind}s`;
export const fieldsOf = (kind) => Object.entries(KINDS[kind].fields);
export const childKindsOf = (kind) => KIND_NAMES.filter((name) => KINDS[name].parent === kind);
export const referencesOf = (kind) => fieldsOf(kind).filter(([, { target }]) => target);

/** The model names an entity by its kind and a number, as in `task3`. */
export const ID_PATTERN = new RegExp(`\\b(?:${KIND_NAMES.join("|")})\\d+\\b`, "g");
export const kindOf = (id) => id.replace(/\d+$/, "");

/** A sticker links a task and a label. `near` is its field that points at the one who has the list. */
const MANY_TO_MANY = {
  task: { labels: { target: "label", near: "parentId", far: "labelId" } },
  label: { flagged: { target: "task", near: "labelId", far: "parentId" } },
};

function findRelations(kind) {
  const toOne = (target, field) => ({ target, joins: (row, other) => row[field] === other.id });
  const toMany = (target, field) => ({ target, many: true, joins: (row, other) => other[field] === row.id });
  const { parent } = KINDS[kind];
  const referrers = KIND_NAMES.filter((other) => !KINDS[other].isLink && other !== kind).flatMap((other) =>
    referencesOf(other).flatMap(([name, { target }]) =>
      target === kind ? [[pluralOf(other), { ...toMany(other, name), isBackwards: true }]] : [],
    ),
  );
  return Object.fromEntries([
    ...(parent ? [["parent", toOne(parent, "parentId")]] : []),
    ...referencesOf(kind).map(([name, { target }]) => [name.replace(/Id$/, ""), toOne(target, name)]),
    ...childKindsOf(kind).map((child) => [pluralOf(child), toMany(child, "parentId")]),
    ...referrers,
    ...Object.entries(MANY_TO_MANY[kind] ?? {}).map(([name, { target, ...link }]) => [
      name,
      { target, many: true, link },
    ]),
  ]);
}

const RELATIONS = Object.fromEntries(KIND_NAMES.map((kind) => [kind, findRelations(kind)]));

/** By name: the kind that each leads to, whether to `many`, and whether it `joins` two rows, or else its `link`. */
export const relationsOf = (kind) => RELATIONS[kind];

/** The relations that a body can give. Links are given by their targets, and not as children. */
export const listsOf = (kind) =>
  Object.entries(relationsOf(kind)).filter(
    ([, { many, isBackwards, target }]) => many && !isBackwards && !KINDS[target].isLink,
  );
