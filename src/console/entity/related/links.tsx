import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { findRelated } from "../../api/related.ts";
import { ReferencePicker } from "../../form/reference-picker.tsx";
import { offers, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Row } from "../../model/outline.ts";
import { headingOf, wordsOf } from "../../model/words.ts";
import { hrefOf } from "../../state/route.ts";
import { useLookUp } from "../../state/use-load.ts";
import { errorAt } from "../../ui/dialogs/write-status.tsx";
import { Icon } from "../../ui/icon.tsx";
import { Labelled } from "../../ui/labelled.tsx";
import { Loaded } from "../../ui/states.tsx";
import type { LinkDraft } from "../editing/draft.ts";
import { failureOfEntry } from "../editing/error-places.ts";
import { CONTROLS, focusSoon } from "../focus.ts";
import type { FormListProps } from "./form-list.ts";
import { ListHead } from "./list-head.tsx";
import { orderedListOf } from "./move-member.ts";
import { type LinkList, mayChangeLinks } from "./relations.ts";
import { useMembers } from "./use-members.tsx";
import { useReordering } from "./use-reordering.tsx";

const PAGE_SIZE = 30;

/** A many-to-many list, such as a product's tags. */
export function Links({
  list,
  kind,
  row,
  draft,
  setDraft,
  isSavable,
  isFrozen,
  failure,
  isInUse,
}: FormListProps & { list: LinkList }): VNode {
  const { name, target, link } = list;
  const section = useRef<HTMLElement>(null);
  const { load, pager, offset } = useMembers({
    path: row && `${placeOf(kind, row.id)}/${name}`,
    size: PAGE_SIZE,
    kinds: [target, link],
    version: row?.version,
  });
  const drafts = draft.links.filter(({ relation }) => relation === name);
  const isHeldByParent = kind.relations.some((relation) => relation.name === name && relation.field === "parentId");
  const mayMove = isHeldByParent && !isFrozen && drafts.length === 0;
  const ordered = mayMove ? orderedListOf(row, target, link) : undefined;
  const { rows: stored, controlsOf, problem: moveProblem } = useReordering({ list: ordered, load, offset, section });
  const isStored = (id: string): boolean => stored.some((member) => member.id === id);
  const addedIds = drafts.filter(({ id, isRemoved }) => !isRemoved && !isStored(id)).map(({ id }) => id);
  const added = useLookUp(addedIds.join(), () => Promise.all(addedIds.map((id) => findRelated(target, id)))).value;
  const isOpen = isSavable && !(isFrozen && link.parent === kind.id);

  const change = (id: string, to?: Pick<LinkDraft, "isRemoved">): void =>
    setDraft((now) => {
      const others = now.links.filter((one) => one.relation !== name || one.id !== id);
      return { ...now, links: to ? [...others, { relation: name, id, ...to }] : others };
    });
  const chipOf = (id: string, member: Row | undefined): VNode => {
    const label = member ? nameOf(target, member) : id;
    const pending = drafts.find((one) => one.id === id);
    const toggle = (): void => {
      change(id, pending ? undefined : { isRemoved: true });
      if (!isStored(id)) focusSoon(() => section.current?.querySelector(CONTROLS));
    };
    return (
      <li key={id} class={pending && (pending.isRemoved ? "removed" : "edited")}>
        {offers(target, "findById") ? <a href={hrefOf(placeOf(target, id))}>{label}</a> : <span>{label}</span>}
        {member && controlsOf(member)}
        {(pending || (isOpen && mayChangeLinks(kind, list, "delete"))) && (
          <button type="button" aria-label={`${pending?.isRemoved ? "Keep" : "Remove"} ${label}`} onClick={toggle}>
            {pending?.isRemoved ? "Keep" : <Icon name="close" />}
          </button>
        )}
      </li>
    );
  };
  const add = (id: string): void => {
    if (id.startsWith(`${target.prefix}_`)) change(id, isStored(id) ? undefined : { isRemoved: false });
  };
  return (
    <section ref={section} class="members">
      <ListHead title={headingOf(name)} total={load.value?.total} />
      <Loaded load={load}>
        {() => (
          <ul class="linked">
            {stored.map((member) => chipOf(member.id, member))}
            {addedIds.map((id) =>
              chipOf(
                id,
                added?.find((member) => member?.id === id),
              ),
            )}
          </ul>
        )}
      </Loaded>
      {pager}
      {moveProblem}
      {drafts.map((one) => {
        const problem = errorAt(failureOfEntry(failure, one), "");
        const member = [...stored, ...(added ?? [])].find((found) => found?.id === one.id);
        return (
          problem && (
            <p key={one.id} class="notice bad" tabIndex={-1} data-problem>
              {member ? nameOf(target, member) : one.id}: {problem}
            </p>
          )
        );
      })}
      {isInUse && link.parent !== kind.id && stored.length > 0 && (
        <p class="notice bad">
          Remove these {wordsOf(name)} and save, before you delete the {wordsOf(kind.name)}.
        </p>
      )}
      {isOpen && mayChangeLinks(kind, list, "create") && (
        <div class="fields">
          <Labelled label={`Add to ${wordsOf(name)}`}>
            {(tie) => <ReferencePicker tie={tie} kind={target} none={[]} id="" onPick={add} />}
          </Labelled>
        </div>
      )}
    </section>
  );
}
