import { type ComponentChildren, Fragment, type VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { ExplainedParameter } from "../../routes/me/explain-filters.ts";
import { fromFirstPage } from "../list/view-query.ts";
import { offers } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { changed, go, type Route, withQuery } from "../state/route.ts";
import { Icon } from "../ui/icon.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { Chip, Operand } from "./chip.tsx";
import { FilterDialog } from "./filter-dialog.tsx";
import { type Parameter, parametersFor } from "./filter-parameters.ts";
import { wordsOfOperator } from "./operators.ts";
import { subjectAt } from "./subjects.ts";
import { type Filter, useFilters } from "./use-filters.ts";

const MOST_MEMBERS_SHOWN = 8;

const namesOf = (filter: Filter): string => filter.map(({ path }) => path).join(" or ");

interface FiltersProps {
  kind: Kind;
  route: Route;
  /** Further buttons, at the end of the row. */
  children?: ComponentChildren;
}

export function Filters({ kind, route: { path, query }, children }: FiltersProps): VNode {
  const [edited, setEdited] = useState<Filter>();
  const { filters, isLoading } = useFilters(kind, query);
  const opener = useRef<HTMLButtonElement>(null);
  const replace = (old: Filter, alternatives: readonly Parameter[]): void => {
    const next = fromFirstPage(query);
    for (const { name, value } of old) next.delete(name, value);
    for (const [name, value] of parametersFor(alternatives, next)) next.append(name, value);
    go(withQuery(path, next));
    opener.current?.focus();
  };
  const search = (q: string): void => go(withQuery(path, changed(fromFirstPage(query), { q })), "replaceState");
  return (
    <div class="filters" aria-busy={isLoading}>
      {offers(kind, "findMany") && <SearchBox kind={kind} value={query.get("q") ?? ""} onSearch={search} />}
      <button ref={opener} type="button" onClick={() => setEdited([])}>
        <Icon name="filter" />
        Filter
      </button>
      {filters.map((group) => (
        <Chip
          key={JSON.stringify(group)}
          removal={`Remove the filter ${namesOf(group)}`}
          edit={{ label: `Edit the filter ${namesOf(group)}`, onEdit: () => setEdited(group) }}
          onRemove={() => replace(group, [])}
        >
          {group.map((parameter, at) => (
            <Fragment key={at}>
              {at > 0 && " or "}
              <Condition kind={kind} {...parameter} />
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
function Condition({ kind, path, value, comparison }: { kind: Kind } & ExplainedParameter): VNode {
  const subject = comparison && subjectAt(kind, comparison);
  if (!subject) return <code>{`${path}=${value}`}</code>;
  const { operator, values: members } = comparison;
  if (operator === "null") return <>{`${subject.label} is ${members[0] === "true" ? "empty" : "not empty"}`}</>;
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
