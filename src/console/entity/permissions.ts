import { offers, ownFields } from "../model/model.ts";
import type { Field, Kind, Row } from "../model/outline.ts";

/** What an entity's page has a place for. A single entity may lack some of them. */
export const shownFields = (kind: Kind): Field[] => ownFields(kind).filter(({ name }) => name !== "parentId");

/** A past version lacks the fields that came later. */
export const readableFields = (kind: Kind, row: Row): Field[] =>
  shownFields(kind).filter(({ name }) => Object.hasOwn(row, name));

/** What a new entity can be given, besides its parent. */
export const inputFields = (kind: Kind): Field[] =>
  ownFields(kind).filter(({ name, readOnly }) => !readOnly && name !== "parentId" && name !== kind.lifecycle?.field);

export const isRestorable = (kind: Kind): boolean => kind.deletion === "soft" && offers(kind, "restore");

export const defaultsOf = (kind: Kind): Record<string, unknown> =>
  Object.fromEntries(kind.fields.map((field) => [field.name, field.default]));
