import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { findRelated, readPage } from "../api/related.ts";
import { apiPath, offers } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import { codeField, fieldsInName } from "../model/naming-fields.ts";
import type { Kind } from "../model/outline.ts";
import { countOf, wordsOf } from "../model/words.ts";
import { type Found, findEntities } from "../search/find-entities.ts";
import { withQuery } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { type Choice, Select } from "../ui/select.tsx";

const MOST_CHOICES = 100;
/** So few are taken in at a glance. */
const MOST_UNSEARCHED = 7;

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
  const text = search?.trim() ?? "";
  const isListed = offers(kind, "findMany");
  const found = useLoad(text, async () => {
    if (isListed) return text ? findEntities(kind, text, MOST_CHOICES) : firstChoices(kind);
  });
  const matches = found.value?.rows ?? [];
  const isOffered = id === "" || !isListed || matches.some((row) => row.id === id);
  const current = useLoad(`${id} ${isOffered}`, async () => (isOffered ? undefined : findRelated(kind, id))).value;
  if (!isListed || (found.failure && search === undefined)) {
    return (
      <input
        {...tie}
        value={id}
        placeholder={`${kind.prefix}_…`}
        onInput={(event) => onPick(event.currentTarget.value)}
      />
    );
  }
  const rows = [...(!isOffered && current?.id === id ? [current] : []), ...matches];
  const named = rows.map((row): Choice => [row.id, nameOf(kind, row)]);
  const choices = named.map(([one, name]): Choice => {
    const hasTwin = named.some((other) => other[0] !== one && other[1] === name);
    return [one, hasTwin ? `${name} (${one})` : name];
  });
  const outcome = found.failure?.message ?? (found.value && summaryOf(kind, found.value));
  return (
    <div class="picker" aria-busy={found.isLoading}>
      <Select {...tie} choices={[...none, ...choices]} value={id} onPick={onPick} />
      {(search !== undefined || matches.length > MOST_UNSEARCHED) && (
        <SearchBox kind={kind} value={search ?? ""} onSearch={setSearch} />
      )}
      {search !== undefined && (
        <p class="note" aria-live="polite">
          {text && !found.isLoading && outcome}
        </p>
      )}
    </div>
  );
}

function summaryOf({ name, plural }: Kind, { rows, hasMore }: Found): string {
  if (rows.length === 0) return `No ${wordsOf(plural)} match.`;
  return `${hasMore ? "The first " : ""}${countOf(rows.length, name, plural)} to choose from.`;
}

async function firstChoices(kind: Kind): Promise<Found> {
  const shown = [...fieldsInName(kind), codeField(kind)].flatMap((field) => field?.name ?? []).join();
  const query = { limit: String(MOST_CHOICES), fields: shown || "id", sort: shown };
  const { data, next } = await readPage(kind, apiPath(withQuery(kind.path, query)));
  return { rows: data, isExact: false, hasMore: next !== null };
}
