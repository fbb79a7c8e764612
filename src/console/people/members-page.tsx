import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { crumbsOf } from "../entity/breadcrumbs.ts";
import { apiPath, fieldOf, menuNameOf, offers, placeOf } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { isOfKind, useChanges } from "../state/changes.ts";
import { hrefOf } from "../state/route.ts";
import { usePages } from "../state/use-pages.ts";
import { Heading } from "../ui/heading.tsx";
import { Pager } from "../ui/pager.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { FieldValue } from "../ui/value.tsx";
import { InviteButton, isSelf, type Member, MemberButtons, nameOfMember } from "./member-buttons.tsx";

const COLUMNS = { email: "Email", roles: "Roles", state: "State" };

/** Takes the place of the table of the members' kind. A member's own page has its other fields and its history. */
export function MembersPage({ kind }: { kind: Kind }): VNode {
  const [q, setQ] = useState("");
  const changes = useChanges((change) => isOfKind(change, kind));
  const pages = usePages<Member>(apiPath(kind.path), q ? { q } : {}, changes);
  const rowOf = (member: Member): VNode => (
    <tr key={member.id}>
      <th scope="row" class="text">
        <a href={hrefOf(placeOf(kind, member.id))}>{nameOfMember(member)}</a>{" "}
        {isSelf(member) && <span class="badge tone-2">you</span>}
      </th>
      {Object.entries(COLUMNS).map(([name, label]) => (
        <td key={name} data-label={label} class="wrapped">
          <FieldValue field={fieldOf(kind, name)} row={member} />
        </td>
      ))}
      <td class="actions">
        <MemberButtons kind={kind} member={member} onWritten={pages.reload} />
      </td>
    </tr>
  );
  return (
    <>
      <Heading title={menuNameOf(kind)} crumbs={crumbsOf(kind).slice(0, 1)}>
        {offers(kind, "create") && <InviteButton kind={kind} onWritten={pages.reload} />}
      </Heading>
      <section class="card">
        {kind.searchable && (
          <div class="card-head">
            <SearchBox kind={kind} value={q} onSearch={setQ} />
          </div>
        )}
        <Loaded load={pages}>
          {({ data }) =>
            data.length === 0 ? (
              <Empty title={q ? "No member matches" : "No members"} />
            ) : (
              <Table label="Table of members" heads={headsOf("Name", ...Object.values(COLUMNS), "")}>
                {data.map(rowOf)}
              </Table>
            )
          }
        </Loaded>
        <Pager previous={pages.previous} next={pages.next} />
      </section>
    </>
  );
}
