import { callBatch, type Operation } from "../../api/batch.ts";
import { call as read } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { putBack } from "../../api/put-back.ts";
import { apiPath, fieldOf, offers, ownFields, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Kind, Page, Row } from "../../model/outline.ts";
import { labelOf, wordsOf } from "../../model/words.ts";
import { withQuery } from "../../state/route.ts";
import type { Work } from "../../state/use-write.ts";
import { isRestorable } from "../permissions.ts";
import { linkLists, mayChangeInList, mayChangeLinks } from "../related/relations.ts";
import {
  type ChildDraft,
  changedDescendants,
  type Draft,
  hasTexts,
  isChanged,
  type LinkDraft,
  savedRowOf,
} from "./draft.ts";
import { findChanged, revertibleFields } from "./overtaken.ts";

/** A stored entity with what is to be saved of it. */
export interface Edit extends Draft {
  readonly kind: Kind;
  readonly row: Row;
}

const CHANGED_SINCE = "Nothing was undone, because someone has made another change since.";

const editsIn = (top: Edit): Edit[] => [
  top,
  ...changedDescendants(top).flatMap(({ row, ...child }) => (row && !child.isRemoved ? { ...child, row } : [])),
];

/** What a save would do that this caller could not undo, each as a sentence. */
export function lastingEffectsOf(top: Edit): string[] {
  const effects = editsIn(top).flatMap(({ kind, row, texts, children, links }) => [
    ...Object.keys(texts).flatMap((name) => {
      const field = fieldOf(kind, name);
      return field && !Object.hasOwn(row, name) ? `The hidden ${labelOf(field).toLowerCase()} is overwritten.` : [];
    }),
    ...children.flatMap(lastingEffectOn),
    ...linkLists(kind).flatMap((list) =>
      links.flatMap(({ relation, isRemoved }) => {
        const losesFields = isRemoved && ownFields(list.link).length > 2;
        const isLasting = losesFields || !mayChangeLinks(kind, list, isRemoved ? "create" : "delete");
        return relation === list.name && isLasting
          ? `The ${wordsOf(relation)} are ${isRemoved ? "removed" : "added"}.`
          : [];
      }),
    ),
  ]);
  return [...new Set(effects)];
}

function lastingEffectOn({ kind, row, isRemoved }: ChildDraft): string | [] {
  if (row) return isRemoved && !isRestorable(kind) ? `“${nameOf(kind, row)}” is deleted with everything under it.` : [];
  return offers(kind, "delete") && mayChangeInList(kind, "delete") ? [] : `The new ${wordsOf(kind.name)} is added.`;
}

/** The links that a save adds and that are there already, beyond the page on screen. An undo must leave those. */
export async function findExistingLinks(top: Edit): Promise<LinkDraft[]> {
  const found = editsIn(top).flatMap(({ kind, row, links }) =>
    links
      .filter(({ isRemoved }) => !isRemoved)
      .map(async (link) => {
        const path = withQuery(`${placeOf(kind, row.id)}/${link.relation}`, { "id.eq": link.id });
        // What else is wrong with the link or its owner is for the save to say.
        const page = await read<Page>(apiPath(path)).catch((error) =>
          [400, 404].includes(failureOf(error).status) ? undefined : Promise.reject(error),
        );
        return page?.data.length ? [link] : [];
      }),
  );
  return (await Promise.all(found)).flat();
}

/** Takes a whole save back, or none of it if someone has written to the same entities since. */
export function undoOf(top: Edit, saved: Row, show: (row: Row) => void, existing: readonly LinkDraft[] = []): Work {
  const created: { kind: Kind; row: Row }[] = [];
  const further: Operation[] = [];

  function inverseOf({ kind, row, texts, children, links }: Edit, after: Row, hasFields: boolean): object {
    // A position that only shifted is not the save's to take back.
    const fields = revertibleFields(kind, after, row).filter(({ name, rule }) => rule !== "order" || name in texts);
    const own = putBack(kind, after, row, hasFields ? fields : []);
    further.push(...own.further);
    const lists: Record<string, Record<string, unknown[]>> = {};
    const put = (relation: string, part: string, entry: unknown): void => {
      lists[relation] = { ...lists[relation], [part]: [...(lists[relation]?.[part] ?? []), entry] };
    };
    for (const link of links)
      if (!existing.includes(link)) put(link.relation, link.isRemoved ? "add" : "remove", link.id);
    for (const child of children.filter(isChanged)) {
      const { id, relation } = child;
      const stored = savedRowOf(after, child);
      if (child.isRemoved) further.push({ method: "POST", path: `${placeOf(child.kind, id)}/restore` });
      else if (!stored)
        throw new Failure({ detail: `Nothing was undone, because there are too many ${wordsOf(relation)}.` });
      else if (child.row) {
        const inverse = inverseOf({ ...child, row: child.row }, stored, hasTexts(child));
        put(relation, "update", { id, version: stored.version, ...inverse });
      } else {
        created.push({ kind: child.kind, row: stored });
        put(relation, "delete", id);
      }
    }
    return { ...own.patch, ...lists };
  }

  return async (call) => {
    const body = inverseOf(top, saved, true);
    if ((await findChanged(created)).length > 0) throw new Failure({ detail: CHANGED_SINCE });
    const path = placeOf(top.kind, saved.id);
    // The restores come after the patch, which frees any unique value that they need.
    const answers = await callBatch(call, [
      { method: "PATCH", path, version: saved.version, body: JSON.stringify(body) },
      ...further,
      { method: "GET", path },
    ]).catch((error) => {
      throw [404, 412].includes(failureOf(error).status) ? new Failure({ detail: CHANGED_SINCE }) : error;
    });
    show(answers.at(-1) ?? saved);
    return { text: "Undone." };
  };
}
