import { failureOf, type InputError } from "../../api/http.ts";
import { patchOf } from "../../form/merge-patch.ts";
import { bodyOf, type Texts } from "../../form/typed-texts.ts";
import { ownFields } from "../../model/model.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { type ChildDraft, type Draft, isChanged } from "./draft.ts";

export interface SerializedDraft {
  /** Each `"name":value` of the body. They are text, so that no number is rounded. */
  readonly members: readonly string[];
  /** What could not be put into the body. Paths are as in the body. */
  readonly mistakes: readonly InputError[];
  /** The key of the child at each path of the body, such as `items.update.0.`. */
  readonly keys: ReadonlyMap<string, string>;
}

const member = (name: string, json: string): string => `${JSON.stringify(name)}:${json}`;

/** The body that saves a draft as one tree: a patch of `row`, or without one a create. */
export function serializeDraft(kind: Kind, row: Row | undefined, draft: Draft): SerializedDraft {
  const mistakes: InputError[] = [];
  const keys = new Map<string, string>();

  const fieldsOf = (owner: Kind, stored: Row | undefined, texts: Texts, path: string): string[] =>
    ownFields(owner).flatMap((field) => {
      // In a new entity, a field that is left out gets its default.
      if (!Object.hasOwn(texts, field.name) || (!stored && !field.nullable && texts[field.name] === "")) return [];
      try {
        return (stored ? patchOf([field], stored, texts) : bodyOf([field], texts)).slice(1, -1);
      } catch (error) {
        mistakes.push(...failureOf(error).errors.map((one) => ({ ...one, path: path + one.path })));
        return [];
      }
    });
  const entriesOf = (children: readonly ChildDraft[], list: string): string => {
    const entries = children.map((child, index) => {
      const path = `${list}.${index}.`;
      keys.set(path, child.key);
      const guard = child.row ? [member("id", `"${child.row.id}"`), member("version", `${child.row.version}`)] : [];
      return `{${[...guard, ...fieldsOf(child.kind, child.row, child.texts, path)].join()}}`;
    });
    return `[${entries.join()}]`;
  };

  const own = fieldsOf(kind, row, draft.texts, "");
  const children = [...Map.groupBy(draft.children.filter(isChanged), ({ relation }) => relation)].map(([name, all]) => {
    if (!row) return member(name, entriesOf(all, name));
    const created = all.filter((child) => !child.row);
    const updated = all.filter((child) => child.row && !child.isRemoved);
    const removed = all.filter((child) => child.isRemoved).map(({ key }) => key);
    const parts = [
      created.length > 0 && member("create", entriesOf(created, `${name}.create`)),
      updated.length > 0 && member("update", entriesOf(updated, `${name}.update`)),
      removed.length > 0 && member("delete", JSON.stringify(removed)),
    ];
    return member(name, `{${parts.filter(Boolean).join()}}`);
  });
  const links = [...Map.groupBy(draft.links, ({ relation }) => relation)].map(([name, all]) => {
    const idsOf = (isRemoved: boolean): string[] | undefined => {
      const ids = all.filter((link) => link.isRemoved === isRemoved).map(({ id }) => id);
      return ids.length > 0 ? ids : undefined;
    };
    return member(name, JSON.stringify(row ? { add: idsOf(false), remove: idsOf(true) } : idsOf(false)));
  });
  return { members: [...own, ...children, ...links], mistakes, keys };
}
