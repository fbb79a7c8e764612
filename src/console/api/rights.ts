import { signal } from "@preact/signals";
import { LIMITS } from "../../model/limits.ts";
import type { RowRights } from "../../repository/access/row-rights.ts";
import { holdsMembers } from "../model/abilities.ts";
import { apiPath } from "../model/model.ts";
import type { Field, Kind, Row } from "../model/outline.ts";
import { withQuery } from "../state/route.ts";
import { signInState } from "../state/session.ts";
import { call } from "./call.ts";

// The server says what the caller may do to each entity. This holds its latest answers, by id.

const known = signal<ReadonlyMap<string, { readonly rights: RowRights | undefined; readonly turn: number }>>(new Map());
let turns = 0;

signInState.subscribe(({ session }) => {
  if (!session) known.value = new Map();
});

/** Asks anew. An answer that has been overtaken by that to a later question is dropped. */
export async function readRights(rows: readonly Pick<Row, "id">[]): Promise<void> {
  const turn = ++turns;
  const lists = [...Map.groupBy(rows, (_, at) => Math.floor(at / LIMITS.pageSize)).values()];
  const answers = await Promise.all(
    lists.map((list) =>
      call<{ data: RowRights[] }>(apiPath(withQuery("/me/rights", { id: list.map(({ id }) => id).join() }))),
    ),
  );
  const byId = new Map(answers.flatMap(({ data }) => data).map((rights) => [rights.id, rights]));
  const next = new Map(known.peek());
  for (const { id } of rows) if ((next.get(id)?.turn ?? 0) < turn) next.set(id, { rights: byId.get(id), turn });
  known.value = next;
}

/** Nothing for an entity that has not been asked about, or that the caller can't read any more. */
export const rightsTo = ({ id }: Pick<Row, "id">): RowRights | undefined => known.value.get(id)?.rights;

/** A value that isn't shown has no editor. */
export const isEditable = (row: Row, { name }: Field): boolean =>
  Object.hasOwn(row, name) && Boolean(rightsTo(row)?.editable.includes(name));

/** A member is removed from the list of members, which asks first: a restore would only invite the person again. */
export const hasDeleteButton = (kind: Kind, row: Row): boolean =>
  !holdsMembers(kind) && Boolean(rightsTo(row)?.deletable);
