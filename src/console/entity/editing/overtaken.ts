import { canPutBack } from "../../api/put-back.ts";
import { isEditable } from "../../api/rights.ts";
import { ownFields } from "../../model/model.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { readUnlessGone } from "../use-live-entity.ts";
import { changedDescendants, type Draft, EMPTY_DRAFT, hasTexts } from "./draft.ts";

export const differingFields = (kind: Kind, one: Row, other: Row): Field[] =>
  ownFields(kind).filter(({ name }) => JSON.stringify(one[name]) !== JSON.stringify(other[name]));

/** The fields that the caller can give the values that they had `then`. */
export const revertibleFields = (kind: Kind, now: Row, then: Row): Field[] =>
  differingFields(kind, now, then).filter(
    (field) => field.name !== "parentId" && canPutBack(field, then) && isEditable(now, field),
  );

/** Saving an order's items moves the order's version and its totals. That leaves an edit of the order as good as it was. */
export const affectsEdits = (kind: Kind, before: Row, now: Row): boolean =>
  before.deletedAt !== now.deletedAt || differingFields(kind, before, now).some(({ origin }) => origin === "input");

/** Those that have changed, as they are now. A tree's `delete` takes no version, so they are read before a write. */
export async function findChanged(known: readonly { readonly kind: Kind; readonly row?: Row }[]): Promise<Row[]> {
  const found = known.map(async ({ kind, row }) => {
    const current = row && (await readUnlessGone(kind, row.id));
    return current && current.version !== row?.version ? [current] : [];
  });
  return (await Promise.all(found)).flat();
}

export const findOvertakenChildren = (draft: Draft): Promise<Row[]> =>
  findChanged(changedDescendants(draft).filter((child) => child.isRemoved || hasTexts(child)));

/** The draft on top of the children's current versions. */
export function rebased(draft: Draft, changed: readonly Row[]): Draft {
  const children = draft.children.map((before) => {
    const child = { ...before, children: rebased(before, changed).children };
    const row = changed.find(({ id }) => id === child.id);
    if (!row) return child;
    const isDone = child.isRemoved && row.deletedAt;
    return { ...child, row, overtaken: child.row, ...(isDone && { ...EMPTY_DRAFT, isRemoved: false }) };
  });
  return { ...draft, children };
}
