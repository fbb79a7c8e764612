import { difference } from "../../form/merge-patch.ts";
import type { Field, Row } from "../../model/outline.ts";

/** The body of the PATCH that undoes an edit of one field. */
export const patchBack = ({ name }: Field, before: Row, saved: Row): string =>
  JSON.stringify({ [name]: difference(saved[name], before[name], name) });

/** An edit can't be undone if the old value is not shown, or holds a null that a merge patch can't write. */
export function canPutBack({ name }: Field, row: Row): boolean {
  try {
    return difference(undefined, row[name], name) !== undefined;
  } catch {
    return false;
  }
}
