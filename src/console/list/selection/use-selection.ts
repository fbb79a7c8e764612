import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Failure, failureOf } from "../../api/http.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { findFrozen } from "../../model/row-rights.ts";
import { type Matches, readMatches, withIds } from "../read-matches.ts";
import type { Rows } from "../use-rows.ts";

/** A selected row as it was last read, so that a write to it is refused if someone else has changed it since. */
export interface Ticked {
  readonly row: Row;
  readonly isFrozen: boolean;
}

export interface Selection {
  /** By id, in the order in which they were ticked. */
  readonly ticked: ReadonlyMap<string, Ticked>;
  readonly isReading: boolean;
  readonly failure: Failure | undefined;
  add(rows: readonly Row[]): void;
  remove(rows: readonly Row[]): void;
  clear(): void;
  addAllMatches(): void;
  /** Reads the selected rows again, and lets go of those that no longer match. */
  refresh(): void;
}

type State = Pick<Selection, "ticked"> & Partial<Pick<Selection, "isReading" | "failure">>;

const entriesOf = (rows: readonly Row[], frozen: ReadonlySet<string> | undefined): [string, Ticked][] =>
  rows.map((row) => [row.id, { row, isFrozen: frozen?.has(row.id) ?? false }]);

/** Lasts through pages and orders, and ends when `scope`, which stands for the filters, changes. */
export function useSelection(kind: Kind, matches: Matches, scope: string, page: Rows | undefined): Selection {
  const [{ ticked, isReading = false, failure }, setState] = useState<State>({ ticked: new Map() });
  // Any change by hand outdates a read that is under way.
  const turn = useRef(0);
  const change = (next: (now: Selection["ticked"]) => Iterable<[string, Ticked]>): void => {
    turn.current++;
    setState((now) => ({ ticked: new Map(next(now.ticked)) }));
  };
  const clear = (): void => change(() => []);
  useLayoutEffect(clear, [scope]);

  const newer = entriesOf(page?.data ?? [], page?.frozen).filter(([id, { row, isFrozen }]) => {
    const held = ticked.get(id);
    return held && (held.row.version < row.version || (held.row.version === row.version && held.isFrozen !== isFrozen));
  });
  useLayoutEffect(() => {
    if (newer.length === 0) return;
    setState((now) => ({ ...now, ticked: new Map([...now.ticked, ...newer.filter(([id]) => now.ticked.has(id))]) }));
  });

  const replaceBy = async (query: URLSearchParams): Promise<void> => {
    const own = ++turn.current;
    setState((now) => ({ ticked: now.ticked, isReading: true }));
    try {
      const rows = await readMatches(kind, { ...matches, query });
      const read = entriesOf(rows, await findFrozen(kind, rows));
      if (own === turn.current) change(() => read);
    } catch (error) {
      if (own === turn.current) setState((now) => ({ ticked: now.ticked, failure: failureOf(error) }));
    }
  };
  return {
    ticked,
    isReading,
    failure,
    clear,
    add: (rows) => change((now) => [...now, ...entriesOf(rows, page?.frozen)]),
    remove: (rows) => {
      const ids = new Set(rows.map(({ id }) => id));
      change((now) => [...now].filter(([id]) => !ids.has(id)));
    },
    addAllMatches: () => void replaceBy(matches.query),
    refresh: () => {
      if (ticked.size > 0) void replaceBy(withIds(matches.query, [...ticked.keys()]));
    },
  };
}
