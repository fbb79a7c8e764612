import { failureOf, type InputError } from "../../api/http.ts";
import { placeToOverwrite } from "../../api/put-back.ts";
import { isEditable } from "../../api/rights.ts";
import { patchOf } from "../../form/merge-patch.ts";
import { bodyOf, type Texts } from "../../form/typed-texts.ts";
import { copiesFrom } from "../../model/copies.ts";
import { ownFields } from "../../model/model.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { type ChildDraft, type Draft, hasTexts, isChanged, type LinkDraft, textsToSave } from "./draft.ts";

export interface SerializedDraft {
  /** Each `"name":value` of the body. They are text, so that no number is rounded. */
  readonly members: readonly string[];
  /** What could not be put into the body. Paths are as in the body. */
  readonly mistakes: readonly InputError[];
  /** The child or link at each path of the body, such as `items.update.0`. */
  readonly entries: ReadonlyMap<string, ChildDraft | LinkDraft>;
  /** The patches that must follow, to keep the copied fields as they are shown. `prefix` is the entity's path in the body. */
  readonly further: readonly { readonly path: string; readonly body: string; readonly prefix: string }[];
}

const member = (name: string, json: string): string => `${JSON.stringify(name)}:${json}`;

const idOf = ({ id }: { readonly id: string }): string => JSON.stringify(id);

/** The body that saves a draft as one tree: a patch of `row`, or without one a create. */
export function serializeDraft(kind: Kind, row: Row | undefined, draft: Draft): SerializedDraft {
  const mistakes: InputError[] = [];
  const entries = new Map<string, ChildDraft | LinkDraft>();
  const further: SerializedDraft["further"][number][] = [];

  function fieldsOf(owner: Kind, stored: Row | undefined, texts: Texts, prefix: string): string[] {
    return ownFields(owner).flatMap((field) => {
      // In a new entity, a field that is left out gets its default.
      if (!Object.hasOwn(texts, field.name) || (!stored && !field.nullable && texts[field.name] === "")) return [];
      try {
        return (stored ? patchOf([field], stored, texts) : bodyOf([field], texts)).slice(1, -1);
      } catch (error) {
        mistakes.push(...failureOf(error).errors.map((one) => ({ ...one, path: prefix + one.path })));
        return [];
      }
    });
  }

  function listOf(list: readonly (ChildDraft | LinkDraft)[], path: string): string {
    const texts = list.map((entry, index) => {
      entries.set(`${path}.${index}`, entry);
      if (!("kind" in entry) || entry.isRemoved) return idOf(entry);
      const guard = entry.row && hasTexts(entry) ? [member("version", `${entry.row.version}`)] : [];
      const own = membersOf(entry.kind, entry.row, entry, `${path}.${index}.`);
      return `{${[member("id", idOf(entry)), ...guard, ...own].join()}}`;
    });
    return `[${texts.join()}]`;
  }

  function membersOf(owner: Kind, stored: Row | undefined, part: Draft, prefix: string): string[] {
    const { children, links } = part;
    const texts = textsToSave(owner, part, (field) => (stored ? isEditable(stored, field) : !field.readOnly));
    const own = fieldsOf(owner, stored, texts, prefix);
    const copied = stored ? copiesFrom(owner, stored, Object.keys(part.texts)).filter(({ name }) => texts[name]) : [];
    if (stored && copied.length > 0 && mistakes.length === 0)
      further.push({ path: placeToOverwrite(owner, stored.id, copied), body: bodyOf(copied, texts), prefix });
    const lists = [...Map.groupBy([...children.filter(isChanged), ...links], ({ relation }) => relation)];
    const listed = lists.map(([name, all]) => {
      if (!stored) return member(name, listOf(all, prefix + name));
      const parts = [...Map.groupBy(all, partOf)];
      return member(name, `{${parts.map(([verb, some]) => member(verb, listOf(some, `${prefix}${name}.${verb}`)))}}`);
    });
    return [...own, ...listed];
  }

  return { members: membersOf(kind, row, draft, ""), mistakes, entries, further };
}

function partOf(entry: ChildDraft | LinkDraft): string {
  if (!("kind" in entry)) return entry.isRemoved ? "remove" : "add";
  if (entry.isRemoved) return "delete";
  return entry.row ? "update" : "create";
}
