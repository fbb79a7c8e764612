import { signal } from "@preact/signals";
import { QueryObserver } from "@tanstack/query-core";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Failure, failureOf } from "../api/http.ts";
import { queries } from "./queries.ts";

export interface Load<Value> {
  /** While the next one loads, the one before. After a failure, only one that was read for the same key. */
  readonly value?: Value | undefined;
  readonly failure?: Failure | undefined;
  readonly isLoading: boolean;
  reload(): void;
}

/** How a read ended, and the key that it was for. */
interface Outcome<Value> {
  readonly queryKey?: unknown;
  readonly key?: string;
  readonly value?: Value | undefined;
  readonly failure?: Failure;
}

/** The failures that have no place of their own on the screen. The page has one notice for them. */
export const reportedFailures = signal<readonly Failure[]>([]);

let readCount = 0;

/**
 * `key` names what is read, and another `moment` reads the same thing again. An answer that has been overtaken is
 * dropped, and a read that failed is repeated until it succeeds.
 */
export function useLoad<Value>(key: string, load: () => Promise<Value>, moment: number | string = 0): Load<Value> {
  const [attempt, setAttempt] = useState(0);
  const [last, setLast] = useState<Outcome<Value>>({});
  const latestLoad = useRef(load);
  latestLoad.current = load;
  // Two components may use one key for different things, so they share no query.
  const queryKey = useMemo(() => [key, readCount++], [key, moment, attempt]);
  useLayoutEffect(() => {
    const queryFn = async (): Promise<{ value: Value }> => ({ value: await latestLoad.current() });
    return new QueryObserver(queries, { queryKey, queryFn }).subscribe(({ data, error, isFetching }) => {
      if (isFetching) return;
      const kept = (before: Outcome<Value>): Value | undefined => (before.key === key ? before.value : undefined);
      setLast((before) => ({ queryKey, key, ...(error ? { value: kept(before), failure: failureOf(error) } : data) }));
    });
  }, [queryKey]);

  const isLoading = last.queryKey !== queryKey;
  useReport(last.key === key && last.value !== undefined ? last.failure : undefined);
  const reload = (): void => setAttempt((count) => count + 1);
  return { value: last.value, failure: isLoading ? undefined : last.failure, isLoading, reload };
}

/** For a read that has no place of its own on the screen. Any failure of it goes to the page's notice. */
export function useLookUp<Value>(key: string, read: () => Promise<Value>): Load<Value> {
  const load = useLoad(key, read);
  useReport(load.value === undefined ? load.failure : undefined);
  return load;
}

/** Puts a failure in the page's notice while it lasts. `useLoad` does so itself for a failed refresh. */
export function useReport(failure: Failure | undefined): void {
  useLayoutEffect(() => {
    if (!failure) return undefined;
    reportedFailures.value = [...reportedFailures.peek(), failure];
    return () => {
      reportedFailures.value = reportedFailures.peek().filter((one) => one !== failure);
    };
  }, [failure]);
}
