import type { Texts } from "../../form/typed-texts.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";

/** All that a form holds of one entity and has not saved. */
export interface Draft {
  readonly texts: Texts;
  /** What the form shows in the fields that are copied from a reference in `texts`. Typed text comes first. */
  readonly copies?: Texts;
  readonly children: readonly ChildDraft[];
  readonly links: readonly LinkDraft[];
}

export interface ChildDraft extends Draft {
  /** The console makes a new child's id, so that no repeated save can store the child twice. */
  readonly id: string;
  readonly relation: string;
  readonly kind: Kind;
  /** The version that is being edited. A new child has none. */
  readonly row?: Row;
  /** After a conflict, the version that was being edited before `row`. */
  readonly overtaken?: Row;
  /** What was typed stays in the draft, in case the child is kept after all. */
  readonly isRemoved?: boolean;
}

/** A member that is added to a many-to-many list, or removed from it. */
export interface LinkDraft {
  readonly relation: string;
  readonly id: string;
  readonly isRemoved: boolean;
}

export type SetDraft = (change: (draft: Draft) => Draft) => void;

export const EMPTY_DRAFT: Draft = { texts: {}, children: [], links: [] };

export const hasTexts = ({ texts }: Draft): boolean => Object.keys(texts).length > 0;

/** The texts that a save sends: what was typed, and the copied values that are shown in fields that `isWritable`. */
export function textsToSave(kind: Kind, { texts, copies = {} }: Draft, isWritable: (field: Field) => boolean): Texts {
  const shown = kind.fields.flatMap((field) => {
    const from = field.copyOf ?? field.suggestion;
    const text = from && texts[from.reference] && copies[field.name];
    return text && isWritable(field) ? [[field.name, text]] : [];
  });
  return { ...Object.fromEntries(shown), ...texts };
}

export const isChanged = (child: ChildDraft): boolean => !child.row || child.isRemoved || hasChanges(child);

export const hasChanges = (draft: Draft): boolean =>
  hasTexts(draft) || draft.links.length > 0 || draft.children.some(isChanged);

/** The children at every depth that a save changes. */
export const changedDescendants = ({ children }: Draft): ChildDraft[] =>
  children.filter(isChanged).flatMap((child) => [child, ...(child.isRemoved ? [] : changedDescendants(child))]);

export function withChild(draft: Draft, child: ChildDraft): Draft {
  const index = draft.children.findIndex(({ id }) => id === child.id);
  return { ...draft, children: index < 0 ? [...draft.children, child] : draft.children.with(index, child) };
}

export const withoutChild = (draft: Draft, id: string): Draft => ({
  ...draft,
  children: draft.children.filter((child) => child.id !== id),
});

/** The child as a save's answer has it. */
export const savedRowOf = (parent: Row, { relation, id }: ChildDraft): Row | undefined =>
  (parent[relation] as readonly Row[] | undefined)?.find((row) => row.id === id);

/** What is still unsaved once `sent` has been saved: whatever was typed while it was on its way. */
export function remainderOf(now: Draft, sent: Draft, saved: Row): Draft {
  const children = now.children.flatMap(({ overtaken: _settled, ...child }): ChildDraft[] => {
    const before = sent.children.find(({ id }) => id === child.id);
    if (!before) return [child];
    const row = savedRowOf(saved, child) ?? child.row;
    const rest = row && !before.isRemoved && { ...child, ...remainderOf(child, before, row), row };
    return rest && isChanged(rest) ? [rest] : [];
  });
  const texts = Object.entries(now.texts).filter(([name, text]) => sent.texts[name] !== text);
  return { texts: Object.fromEntries(texts), children, links: now.links.filter((link) => !sent.links.includes(link)) };
}
