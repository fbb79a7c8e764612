import { useState } from "preact/hooks";
import { call } from "../api/call.ts";
import type { Page } from "../model/outline.ts";
import { withQuery } from "./route.ts";
import { type Load, useLoad } from "./use-load.ts";

export interface Pages<Item> extends Load<Page<Item>> {
  readonly previous: (() => void) | undefined;
  readonly next: (() => void) | undefined;
}

/** Walks a list that has only cursors. Another `query` starts at its first page, and another `moment` reads the same again. */
export function usePages<Item>(path: string, query: Record<string, string> = {}, moment = 0): Pages<Item> {
  const list = withQuery(path, query);
  const [walked, setWalked] = useState({ list, trail: [] as readonly string[] });
  const trail = walked.list === list ? walked.trail : [];
  const cursor = trail.at(-1);
  const url = withQuery(path, cursor ? { ...query, cursor } : query);
  const load = useLoad(url, async () => ({ url, ...(await call<Page<Item>>(url)) }), moment);
  const isCurrent = load.value?.url === url;
  const next = isCurrent ? load.value?.next : undefined;
  return {
    ...load,
    isLoading: load.isLoading && !isCurrent,
    previous: cursor ? () => setWalked({ list, trail: trail.slice(0, -1) }) : undefined,
    next: next ? () => setWalked({ list, trail: [...trail, next] }) : undefined,
  };
}
