// A model is a line of kinds, each the parent of the next unless it says otherwise. A change gives the new model, the
// flags that go with it, and `carry`: what a kind's values, now or in the past, must then be.

export const TYPES = {
  integer: { column: "integer()", samples: [0, 1, 1, 2] },
  boolean: { column: "boolean()", samples: [true, false] },
  text: { column: "text()", samples: ["1", "20", "20", "green tea", ""] },
  decimal: { column: "numeric({ precision: 6, scale: 2 })", samples: ["1.00", "3.00", "2.50"] },
  date: { column: "date()", samples: ["2026-01-05", "1999-12-31"] },
  wide: { column: "numeric({ precision: 12, scale: 4 })" },
  list: { column: "text().array()" },
  instant: { column: "timestamp({ withTimezone: true })" },
};

const same = (value) => value;
/** A value that `fits` no stored row may have. In history it is converted all the same, or stays the text that it was. */
const CASTS = {
  integer: {
    boolean: { cast: (n) => n !== 0, fits: (n) => n < 2 },
    text: { cast: String },
    decimal: { cast: (n) => n.toFixed(2) },
  },
  boolean: { integer: { cast: Number }, text: { cast: String } },
  text: {
    list: { cast: (text) => [text] },
    integer: { cast: (text) => (/^\d+$/.test(text) ? Number(text) : text), fits: (text) => /^\d+$/.test(text) },
  },
  decimal: {
    wide: { cast: (text) => `${text}00` },
    integer: { cast: (text) => Math.round(text), fits: (text) => text.endsWith(".00") },
    text: { cast: same },
  },
  date: { instant: { cast: (day) => `${day}T00:00:00.000Z` } },
};

export function chooseModel(dice) {
  return ["account", "order", "item", "box"].slice(0, dice.between(2, 4)).map((name, at) => ({
    ...{ key: name, name, hasParent: at > 0, note: "note", factor: 2, extra: undefined },
    type: dice.pick(Object.keys(CASTS)),
    isIndexed: dice.chance(0.5),
    counts: dice.chance(0.5),
  }));
}

export const tableOf = ({ name }) => (name === "box" ? "boxes" : `${name}s`);

export function sourceOf(model) {
  const entities = model.map((kind, at) => {
    const { key, name, hasParent, type, note, factor, extra, isIndexed, counts } = kind;
    const child = model[at + 1]?.hasParent && model[at + 1];
    const columns = [
      `name: text().notNull(), value: ${TYPES[type].column}, members: integer().notNull().default(0)`,
      `size: integer().generatedAlwaysAs(sql\`length(name) * ${factor} + case when value is null then 1 else 0 end\`)`,
      ...(note ? [`${note}: text()`] : []),
      ...(extra ? ["extra: text().notNull()"] : []),
    ];
    const options = [
      ...(hasParent ? [`parent: ${model[at - 1].key}`] : []),
      ...(isIndexed
        ? [
            `unique: ["name"], indexes: [${type === "list" ? "" : '["value", "name"], '}"size"], search: ["${note ?? "name"}"]`,
          ]
        : []),
      ...(counts && child ? [`rollups: { members: { count: "${tableOf(child)}" } }`] : []),
      ...(extra === "derived"
        ? ['derive: { extra: { from: ["name"], value: ({ name }) => name.toUpperCase() } }']
        : []),
    ];
    return `export const ${key} = entity("${name}", { prefix: "${key.slice(0, 3)}", columns: { ${columns} }, ${options} });`;
  });
  return `${entities.join("\n")} export const api = createApi({ domains: { sales: [${model.map(({ key }) => key)}] } });`;
}

const withoutNote = ({ note: _note, ...rest }) => rest;

/** Each is given the kind, and the kind above it. `refuses` is given the kind's rows and those above. */
export const CHANGES = {
  "rename a column": (_dice, kind) => ({
    edit: { note: "remark" },
    flags: { rename: [`${tableOf(kind)}.note=remark`] },
    carry: (values) => ("note" in values ? { ...withoutNote(values), remark: values.note } : values),
  }),
  "rename a column, and not say so": () => ({ edit: { note: "remark" }, refuses: () => true }),
  "rename the entity": (_dice, kind) => ({ edit: { name: `new${kind.name}Thing`.toLowerCase() } }),
  "drop a column": () => ({ edit: { note: undefined }, flags: { drop: ["all"] }, carry: withoutNote }),
  "change a type": (dice, kind) => {
    const [type, { cast, fits = () => true }] = dice.pick(Object.entries(CASTS[kind.type]));
    return {
      edit: { type },
      carry: (values) => (values.value == null ? values : { ...values, value: cast(values.value) }),
      refuses: (rows) => rows.some(({ value }) => value !== null && !fits(value)),
    };
  },
  "change a formula": () => ({ edit: { factor: 3 }, update: ({ name, size }) => ({ size: size + name.length }) }),
  "add a required column": (_dice, kind) => ({
    edit: { extra: "filled" },
    flags: { fill: [`${tableOf(kind)}.extra=upper(name)`] },
    added: ({ name }) => ({ extra: name.toUpperCase() }),
  }),
  "add a required column, with no fill": () => ({ edit: { extra: "filled" }, refuses: () => true }),
  "add a derived field": () => ({ edit: { extra: "derived" }, added: ({ name }) => ({ extra: name.toUpperCase() }) }),
  "remove the parent": (_dice, kind) => kind.hasParent && { edit: { hasParent: false }, flags: { drop: ["all"] } },
  "add a parent": (_dice, kind, above) =>
    above && {
      start: { hasParent: false },
      edit: { hasParent: true },
      flags: {
        // A plain column of the parent may become a rollup.
        drop: ["all"],
        fill: [
          `${tableOf(kind)}.parentId=select min(id) from ${tableOf(above)} above where above.tenant_id = ${tableOf(kind)}.tenant_id`,
        ],
      },
      refuses: (rows, [first]) => Boolean(first.deletedAt) && rows.some(({ deletedAt }) => !deletedAt),
    },
};
