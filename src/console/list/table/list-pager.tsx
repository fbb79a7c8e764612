import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Kind } from "../../model/outline.ts";
import { countOf } from "../../model/words.ts";
import { Pager } from "../../ui/pager.tsx";
import { Select } from "../../ui/select.tsx";
import type { Rows } from "../use-rows.ts";
import { LARGEST_OFFSET, PAGE_SIZE, PAGE_SIZES } from "../view-query.ts";

interface ListPagerProps {
  kind: Kind;
  rows: Rows;
  /** Takes the parameters of the address that change. */
  onChange(changes: Record<string, string>): void;
}

export function ListPager({ kind, rows: { data, next, total = 0, page, size }, onChange }: ListPagerProps): VNode {
  const id = useId();
  const skipped = (page - 1) * size;
  const range = `${(skipped + 1).toLocaleString()}–${(skipped + data.length).toLocaleString()} of `;
  const before = skipped - size > LARGEST_OFFSET ? 1 : page - 1;
  const sizes = (
    <div class="page-size">
      <label for={id}>Rows per page</label>
      <Select
        id={id}
        choices={PAGE_SIZES.map((one) => [String(one), String(one)])}
        value={String(size)}
        onPick={(limit) => onChange({ limit: Number(limit) === PAGE_SIZE ? "" : limit })}
      />
    </div>
  );
  return (
    <Pager
      labels={[before < page - 1 ? "First" : "Previous", "Next"]}
      previous={page > 1 ? () => onChange({ page: before > 1 ? String(before) : "" }) : undefined}
      next={next ? () => onChange({ page: String(page + 1), cursor: next }) : undefined}
      settings={total > Math.min(...PAGE_SIZES) && sizes}
    >
      {(total > data.length ? range : "") + countOf(total, kind.name, kind.plural)}
    </Pager>
  );
}
