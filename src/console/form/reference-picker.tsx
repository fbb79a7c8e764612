import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../api/call.ts";
import { apiPath, nameOf, namingField } from "../api/model.ts";
import type { Kind, Page } from "../api/outline.ts";
import { findRelated } from "../api/related.ts";
import { withQuery } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { type Choice, Select } from "../ui/select.tsx";

const MOST_CHOICES = 100;

interface PickerProps {
  tie: ControlAttributes;
  kind: Kind;
  /** The choice of nothing, if there is one. */
  none: readonly Choice[];
  id: string;
  onPick(id: string): void;
}

/** Offers entities by name, with a search where they are many. Where they can't be listed, it takes an id. */
export function ReferencePicker({ tie, kind, none, id, onPick }: PickerProps): VNode {
  const [search, setSearch] = useState<string>();
  const text = search ?? "";
  const found = useLoad(text, () => call<Page>(apiPath(withQuery(kind.path, queryOf(kind, text.trim())))));
  const isOffered = id === "" || found.failure || found.value?.data.some((row) => row.id === id);
  const current = useLoad(`${id} ${isOffered}`, async () => (isOffered ? undefined : findRelated(kind, id))).value;
  if (found.failure && search === undefined) {
    return (
      <input
        {...tie}
        value={id}
        placeholder={`${kind.prefix}_…`}
        onInput={(event) => onPick(event.currentTarget.value)}
      />
    );
  }
  const rows = [...(!isOffered && current?.id === id ? [current] : []), ...(found.value?.data ?? [])];
  const named = rows.map((row): Choice => [row.id, nameOf(kind, row)]);
  const choices = named.map(([one, name]): Choice => {
    const hasTwin = named.some((other) => other[0] !== one && other[1] === name);
    return [one, hasTwin ? `${name} (${one})` : name];
  });
  return (
    <div class="picker" aria-busy={found.isLoading}>
      <Select {...tie} choices={[...none, ...choices]} value={id} onPick={onPick} />
      {(search !== undefined || found.value?.next) && <SearchBox kind={kind} value={text} onSearch={setSearch} />}
    </div>
  );
}

function queryOf(kind: Kind, search: string): Record<string, string> {
  const name = namingField(kind)?.name;
  const query = { limit: String(MOST_CHOICES), fields: name ?? "id", ...(name && { sort: name }) };
  if (search === "") return query;
  if (!name || new RegExp(`^${kind.prefix}_\\w{13}$`, "i").test(search)) return { ...query, "id.eq": search };
  return { ...query, [kind.searchable ? "q" : `${name}.contains`]: search };
}
