import { Failure, type InputError } from "../../api/http.ts";
import { withPlace } from "../../api/plain-words.ts";
import { inputFields } from "../permissions.ts";
import { type ChildDraft, changedDescendants, type Draft, type LinkDraft } from "./draft.ts";
import type { SerializedDraft } from "./serialize-draft.ts";

// The API places an error by its position in the body, as `items.update.0.quantity`. The form places it by id, as
// `items:itm_…/quantity`, which stays true when other children are added or dropped. An error about a whole child or
// link has nothing after the slash.

type Entry = ChildDraft | LinkDraft;

export const placeOfEntry = ({ relation, id }: Entry): string => `${relation}:${id}/`;

const fieldNamesOf = (entry: Entry): string[] =>
  "kind" in entry && !entry.isRemoved ? inputFields(entry.kind).map(({ name }) => name) : [];

export function placeError(error: InputError, entries: SerializedDraft["entries"]): InputError {
  // A child's descendants come after it, so the last match is the deepest.
  const found = [...entries].findLast(([path]) => `${error.path}.`.startsWith(`${path}.`));
  if (!found) return error;
  const [start, entry] = found;
  const rest = error.path.slice(start.length + 1);
  if (fieldNamesOf(entry).includes(rest.split(".")[0] ?? "")) return { ...error, path: placeOfEntry(entry) + rest };
  const message = ["id", "version"].includes(rest) ? error.message : withPlace({ ...error, path: rest });
  return { path: placeOfEntry(entry), message };
}

/** The places in a form's lists that show their own errors. */
export function placesInLists(draft: Draft): string[] {
  const children = changedDescendants(draft);
  const entries = [...children, ...[draft, ...children].flatMap(({ links }) => links)];
  return entries.flatMap((entry) => ["", ...fieldNamesOf(entry)].map((name) => placeOfEntry(entry) + name));
}

/** The part of a failure that is about one child or link, with paths that start there. */
export function failureOfEntry(failure: Failure | undefined, entry: Entry): Failure {
  const place = placeOfEntry(entry);
  const own = failure?.errors.filter(({ path }) => path.startsWith(place)) ?? [];
  return new Failure({ errors: own.map((error) => ({ ...error, path: error.path.slice(place.length) })) });
}
