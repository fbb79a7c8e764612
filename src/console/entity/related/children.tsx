import type { FunctionComponent, VNode } from "preact";
import { useRef } from "preact/hooks";
import { newId } from "../../../model/storage/new-key.ts";
import { hasDeleteButton, isEditable } from "../../api/rights.ts";
import { offers } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Row } from "../../model/outline.ts";
import { headingOf, wordsOf } from "../../model/words.ts";
import { hrefOf, withQuery } from "../../state/route.ts";
import { Icon } from "../../ui/icon.tsx";
import { Loaded } from "../../ui/states.tsx";
import { type ChildDraft, EMPTY_DRAFT, hasChanges, withChild, withoutChild } from "../editing/draft.ts";
import { CONTROLS, focusSoon } from "../focus.ts";
import { inputFields } from "../permissions.ts";
import { ChildFields } from "./child-fields.tsx";
import type { FormListProps } from "./form-list.ts";
import { ListHead } from "./list-head.tsx";
import { MembersTable } from "./members-table.tsx";
import { orderedListOf } from "./move-member.ts";
import { type ChildList, descendantKinds, mayChangeInList } from "./relations.ts";
import { useMembers } from "./use-members.tsx";
import { useReordering } from "./use-reordering.tsx";

const PAGE_SIZE = 10;

interface ChildrenProps extends FormListProps {
  list: ChildList;
  /** Draws a child's own lists. */
  Lists: FunctionComponent<FormListProps>;
}

/** The stored children of one kind, and below them those that are being added or edited. */
export function Children({ list: { name, target }, Lists, ...props }: ChildrenProps): VNode {
  const { row, draft, setDraft, isSavable, isFrozen } = props;
  const section = useRef<HTMLElement>(null);
  const filter = { "parentId.eq": row?.id ?? "" };
  const { load, pager, offset } = useMembers({
    path: row && target.path,
    query: { ...filter, ...(row?.deletedAt && { deleted: "only" }) },
    size: PAGE_SIZE,
    kinds: [target, ...descendantKinds(target)],
    version: row?.version,
    isEdited: true,
  });
  const drafts = draft.children.filter(({ relation }) => relation === name);
  // A move would outdate the version that an unsaved edit is based on.
  const list = isFrozen || drafts.length > 0 ? undefined : orderedListOf(row, target);
  const { rows, controlsOf, problem } = useReordering({ list, load, offset, section });
  const draftOf = ({ id }: Row): ChildDraft | undefined => drafts.find((child) => child.id === id);
  const blank = (id: string, child?: Row): ChildDraft => ({
    ...EMPTY_DRAFT,
    id,
    relation: name,
    kind: target,
    row: child,
  });
  const put = (child: ChildDraft): void => setDraft((now) => withChild(now, child));
  const edit = (child?: Row): void => {
    const id = child?.id ?? newId(target.prefix);
    if (!child || !draftOf(child)) put(blank(id, child));
    focusSoon(() => section.current?.querySelector(`[data-child="${id}"] ${CONTROLS}`));
  };
  /** A child that is kept gets back what was typed before its removal. */
  const takeBack = (child: ChildDraft): void => {
    if (child.isRemoved && hasChanges(child)) put({ ...child, isRemoved: false });
    else setDraft((now) => withoutChild(now, child.id));
  };
  const drop = (child: ChildDraft): void => {
    takeBack(child);
    const find = (selector: string): Element | null | undefined => section.current?.querySelector(selector);
    focusSoon(() => find(`[data-opens="${child.id}"]`) ?? find(".add, h2"));
  };
  const buttonsOf = (child: Row): VNode => {
    const pending = draftOf(child) ?? blank(child.id, child);
    const { isRemoved } = pending;
    const removal = isRemoved ? "Keep" : "Remove";
    const toggle = (): void => (isRemoved ? takeBack(pending) : put({ ...pending, isRemoved: true }));
    return (
      <>
        {!isRemoved &&
          mayChangeInList(target, "update") &&
          inputFields(target).some((field) => isEditable(child, field)) && (
            <button
              type="button"
              data-opens={child.id}
              aria-label={`Edit ${nameOf(target, child)}`}
              onClick={() => edit(child)}
            >
              Edit
            </button>
          )}
        {hasDeleteButton(target, child) && mayChangeInList(target, "delete") && (
          <button type="button" aria-label={`${removal} ${nameOf(target, child)}`} onClick={toggle}>
            {isRemoved ? removal : <Icon name="close" />}
          </button>
        )}
      </>
    );
  };
  const mayAdd = !isFrozen && offers(target, "create") && mayChangeInList(target, "create");
  const hasButtons = isSavable && !isFrozen && (offers(target, "update") || offers(target, "delete"));
  const adding = [<Icon key="icon" name="plus" />, `Add ${wordsOf(target.name)}`];
  return (
    <section ref={section} class="members">
      <ListHead
        title={headingOf(name)}
        total={load.value?.total}
        place={withQuery(row?.deletedAt ? `${target.path}/bin` : target.path, filter)}
      >
        {mayAdd && isSavable && (
          <button type="button" class="quiet add" onClick={() => edit()}>
            {adding}
          </button>
        )}
        {mayAdd && !isSavable && row && (
          <a class="button quiet" href={hrefOf(withQuery(`${target.path}/new`, { parentId: row.id }))}>
            {adding}
          </a>
        )}
      </ListHead>
      {row && (
        <Loaded load={load}>
          {() => (
            <>
              <MembersTable
                label={wordsOf(name)}
                kind={target}
                rows={rows}
                classOf={(child) => draftOf(child) && (draftOf(child)?.isRemoved ? "removed" : "edited")}
                buttons={
                  hasButtons || list ? (child) => [controlsOf(child), hasButtons && buttonsOf(child)] : undefined
                }
              />
              {pager}
              {problem}
            </>
          )}
        </Loaded>
      )}
      {drafts.map((child) => (
        <ChildFields
          key={child.id}
          child={child}
          number={drafts.filter((one) => !one.row).indexOf(child) + 1}
          parent={props}
          Lists={Lists}
          onDrop={() => drop(child)}
        />
      ))}
    </section>
  );
}
