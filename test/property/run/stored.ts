import { decodeId, encodeId } from "../../../src/model/storage/id.ts";
import { fieldsOf, KIND_NAMES, KINDS, pluralOf } from "../model/kinds.ts";
import { presentHistory } from "../model/present.ts";
import { fieldValuesOf, isLive } from "../model/world.ts";

// All that a tenant has but its colleagues, hidden fields included. It is read past the API, in one statement: a request for each entity's
// history would cost more than the sequence did.

const ROWS = KIND_NAMES.map(
  (kind) =>
    `select '${kind}' as kind, id, hstore_to_json(hstore(t)) as cells from ${pluralOf(kind)} t where tenant_id = $1`,
);
const STORED = `
  select stored.*, entries
  from (${ROWS.join(" union all ")}) stored
  full join (
    select entity_id as id, json_agg(h order by version) as entries
    from kindred.history h where tenant_id = $1 and action <> 'purge' and prefix <> 'col' group by entity_id
  ) history using (id)
  order by id`;

const idOf = (kind, key) => encodeId(KINDS[kind].prefix, key);

function decode(cells, name, { type, target }) {
  const text = cells?.[name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)] ?? null;
  if (text === null || type === "text" || type === "date") return text;
  return target ? idOf(target, text) : JSON.parse(text);
}

function decodeEntry(kind, { version, action, by, before, after }) {
  const changes = fieldsOf(kind)
    .filter(([, { isUnrecorded }]) => !isUnrecorded)
    .map(([name, field]) => [name, { from: decode(before, name, field), to: decode(after, name, field) }])
    .filter(([, { from, to }]) => from !== null || to !== null);
  return { version, action, by, changes: Object.fromEntries(changes) };
}

function decodeRow({ kind, id, cells, entries }) {
  if (!kind) return { id: "history of no entity", entries };
  const { parent } = KINDS[kind];
  return {
    id: idOf(kind, id),
    kind,
    parentId: parent ? idOf(parent, cells.parent_id) : null,
    ...Object.fromEntries(fieldsOf(kind).map(([name, field]) => [name, decode(cells, name, field)])),
    version: Number(cells.version),
    actors: [cells.created_by, cells.updated_by, cells.deleted_by],
    isLive: cells.deleted_at === null,
    history: entries?.map((entry) => decodeEntry(kind, entry)),
  };
}

/** In creation order. */
export async function storedRows({ database }, tenant) {
  const { rows } = await database.query({ name: "stored", text: STORED, values: [decodeId("ten", tenant.id)] });
  return rows.map(decodeRow);
}

/** The same, by the model. */
export function expectedRows(world) {
  return [...world.values()].map((row) => ({
    id: row.id,
    kind: row.kind,
    parentId: row.parentId ?? null,
    ...fieldValuesOf(row),
    version: row.version,
    actors: [row.createdBy, row.updatedBy, row.deletedBy ?? null],
    isLive: isLive(row),
    history: presentHistory({ version: "v1", isOwnCode: true }, row).map(({ at: _at, ...entry }) => entry),
  }));
}
