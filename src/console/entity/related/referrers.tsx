import type { VNode } from "preact";
import { offers } from "../../model/model.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { headingOf, labelOf, wordsOf } from "../../model/words.ts";
import { hrefOf, withQuery } from "../../state/route.ts";
import { Icon } from "../../ui/icon.tsx";
import { Loaded } from "../../ui/states.tsx";
import { ListHead } from "./list-head.tsx";
import { MembersTable } from "./members-table.tsx";
import { descendantKinds, type ReferrerList, referrerLists } from "./relations.ts";
import { useMembers } from "./use-members.tsx";

const PAGE_SIZE = 5;

/** What refers to an entity, by kind and reference, the newest first. */
export function Referrers({ kind, row }: { kind: Kind; row: Row }): VNode {
  const lists = referrerLists(kind);
  return (
    <>
      {lists.map((list) => {
        const { target, field } = list;
        const isAmbiguous = target === kind || lists.some((other) => other !== list && other.target === target);
        const title = headingOf(target.plural) + (isAmbiguous ? `, as ${labelOf(field).toLowerCase()}` : "");
        return <OneList key={`${target.id} ${field.name}`} list={list} title={title} row={row} />;
      })}
    </>
  );
}

function OneList({ list: { target, field }, title, row }: { list: ReferrerList; title: string; row: Row }): VNode {
  const filter = { [`${field.name}.eq`]: row.id };
  const { load, pager } = useMembers({
    path: target.path,
    query: { ...filter, sort: "-id" },
    size: PAGE_SIZE,
    kinds: [target, ...descendantKinds(target)],
    version: undefined,
  });
  return (
    <section class="card members">
      <ListHead title={title} total={load.value?.total} place={withQuery(target.path, filter)}>
        {offers(target, "create") && !field.readOnly && !row.deletedAt && (
          <a class="button quiet" href={hrefOf(withQuery(`${target.path}/new`, { [field.name]: row.id }))}>
            <Icon name="plus" />
            New {wordsOf(target.name)}
          </a>
        )}
      </ListHead>
      <Loaded load={load}>
        {({ data }) => (
          <>
            <MembersTable label={title} kind={target} rows={data} joinedBy={field} />
            {pager}
          </>
        )}
      </Loaded>
    </section>
  );
}
