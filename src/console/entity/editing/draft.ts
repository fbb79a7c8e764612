import type { Texts } from "../../form/typed-texts.ts";
import type { Kind, Row } from "../../model/outline.ts";

/** All that a form holds and has not saved. */
export interface Draft {
  readonly texts: Texts;
  readonly children: readonly ChildDraft[];
  readonly links: readonly LinkDraft[];
}

export interface ChildDraft {
  /** Its id, or for a new child a name that no other has. */
  readonly key: string;
  readonly relation: string;
  readonly kind: Kind;
  /** The version that is being edited. A new child has none. */
  readonly row?: Row;
  /** After a conflict, the version that was being edited before `row`. */
  readonly overtaken?: Row;
  readonly texts: Texts;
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

const hasTexts = ({ texts }: { readonly texts: Texts }): boolean => Object.keys(texts).length > 0;

export const isChanged = (child: ChildDraft): boolean => !child.row || child.isRemoved || hasTexts(child);

export const hasChanges = (draft: Draft): boolean =>
  hasTexts(draft) || draft.links.length > 0 || draft.children.some(isChanged);

export function withChild(draft: Draft, child: ChildDraft): Draft {
  const index = draft.children.findIndex(({ key }) => key === child.key);
  return { ...draft, children: index < 0 ? [...draft.children, child] : draft.children.with(index, child) };
}

export const withoutChild = (draft: Draft, key: string): Draft => ({
  ...draft,
  children: draft.children.filter((child) => child.key !== key),
});

/** What is still unsaved once `sent` has been saved: whatever was typed while it was on its way. */
export function remainderOf(now: Draft, sent: Draft, saved: Row): Draft {
  const unsent = (texts: Texts, before: Texts): Texts =>
    Object.fromEntries(Object.entries(texts).filter(([name, text]) => before[name] !== text));
  const children = now.children.flatMap(({ overtaken: _settled, ...child }): ChildDraft[] => {
    const before = sent.children.find(({ key }) => key === child.key);
    if (!before) return [child];
    // The new children were created last. Their ids need not sort last, since a client may have made an earlier child's.
    const stored = ((saved[child.relation] ?? []) as readonly Row[]).toSorted(
      (one, other) => Date.parse(`${one.createdAt}`) - Date.parse(`${other.createdAt}`),
    );
    const created = sent.children.filter(({ relation, row }) => relation === child.relation && !row);
    const row = before.row
      ? (stored.find(({ id }) => id === child.key) ?? child.row)
      : stored.at(created.indexOf(before) - created.length);
    const rest = row && !before.isRemoved && { ...child, key: row.id, row, texts: unsent(child.texts, before.texts) };
    return rest && isChanged(rest) ? [rest] : [];
  });
  const links = now.links.filter((link) => !sent.links.includes(link));
  return { texts: unsent(now.texts, sent.texts), children, links };
}
