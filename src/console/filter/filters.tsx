import { type ComponentChildren, Fragment, type VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { splitList } from "../../model/values/array.ts";
import { filtersOf, fromFirstPage } from "../list/view-query.ts";
import { offers } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { changed, go, type Route, withQuery } from "../state/route.ts";
import { Icon } from "../ui/icon.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { Chip, Operand } from "./chip.tsx";
import { FilterDialog } from "./filter-dialog.tsx";
import { groupsOf, meansEmpty, type Parameter, parametersFor, withoutGroup } from "./filter-parameters.ts";
import { takesList, wordsOfOperator } from "./operators.ts";
import { readName } from "./subjects.ts";

const MOST_MEMBERS_SHOWN = 8;

const namesOf = (group: readonly Parameter[]): string => group.map(([name]) => withoutGroup(name)).join(" or ");

interface FiltersProps {
  kind: Kind;
  route: Route;
  /** Further buttons, at the end of the row. */
  children?: ComponentChildren;
}

export function Filters({ kind, route: { path, query }, children }: FiltersProps): VNode {
  const [edited, setEdited] = useState<readonly Parameter[]>();
  const opener = useRef<HTMLButtonElement>(null);
  const replace = (old: readonly Parameter[], alternatives: readonly Parameter[]): void => {
    const next = fromFirstPage(query);
    for (const [name, value] of old) next.delete(name, value);
    for (const [name, value] of parametersFor(alternatives, next)) next.append(name, value);
    go(withQuery(path, next));
    opener.current?.focus();
  };
  const search = (q: string): void => go(withQuery(path, changed(fromFirstPage(query), { q })), "replaceState");
  return (
    <div class="filters">
      {offers(kind, "findMany") && <SearchBox kind={kind} value={query.get("q") ?? ""} onSearch={search} />}
      <button ref={opener} type="button" onClick={() => setEdited([])}>
        <Icon name="filter" />
        Filter
      </button>
      {groupsOf(filtersOf(query)).map((group) => (
        <Chip
          key={String(group)}
          removal={`Remove the filter ${namesOf(group)}`}
          edit={{ label: `Edit the filter ${namesOf(group)}`, onEdit: () => setEdited(group) }}
          onRemove={() => replace(group, [])}
        >
          {group.map(([name, value], at) => (
            <Fragment key={name}>
              {at > 0 && " or "}
              <Condition kind={kind} name={withoutGroup(name)} value={value} />
            </Fragment>
          ))}
        </Chip>
      ))}
      {children}
      {edited && (
        <FilterDialog
          kind={kind}
          given={edited}
          onApply={(alternatives) => replace(edited, alternatives)}
          onClose={() => setEdited(undefined)}
        />
      )}
    </div>
  );
}

/** In words where it names a field and an operator, and otherwise as it was written. */
function Condition({ kind, name, value }: { kind: Kind; name: string; value: string }): VNode {
  const read = readName(kind, name);
  if (!read) return <code>{`${name}=${value}`}</code>;
  const { subject, operator } = read;
  if (operator === "null") return <>{`${subject.label} is ${meansEmpty(value) ? "empty" : "not empty"}`}</>;
  const members = (takesList(operator) && splitList(value)) || [value];
  return (
    <>
      {subject.label} {wordsOfOperator(operator)}{" "}
      {members.slice(0, MOST_MEMBERS_SHOWN).map((member, at) => (
        <Fragment key={at}>
          {at > 0 && (operator === "between" ? " and " : ", ")}
          <Operand field={subject.field} text={member} />
        </Fragment>
      ))}
      {members.length > MOST_MEMBERS_SHOWN && ` and ${members.length - MOST_MEMBERS_SHOWN} more`}
    </>
  );
}
