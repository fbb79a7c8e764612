import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Failure } from "../api/http.ts";
import { announceFailure } from "../ui/toast.tsx";
import { startWrite, type Work, type WriteUnderWay } from "./writes.ts";

export type { Outcome, Work } from "./writes.ts";

export interface Write {
  readonly isBusy: boolean;
  /** An answer was lost, and the API is being asked what happened. */
  readonly isUncertain: boolean;
  readonly failure: Failure | undefined;
  /** Does nothing while other work is running, so a double click writes once. Says whether the work succeeded. */
  run(work: Work): Promise<boolean>;
  clear(): void;
}

/** The one way in which a form or a button writes. If its component goes away, the toast takes over. */
export function useWrite(): Write {
  const [state, setState] = useState<Partial<Pick<Write, "isBusy" | "isUncertain" | "failure">>>({});
  const own = useRef<{ underWay?: WriteUnderWay | undefined; isGone?: boolean }>({}).current;
  useLayoutEffect(
    () => () => {
      own.isGone = true;
      own.underWay?.showInToast();
    },
    [],
  );
  const run = async (work: Work): Promise<boolean> => {
    if (own.underWay) return false;
    setState({ isBusy: true });
    own.underWay = startWrite(work, () => setState({ isBusy: true, isUncertain: true }));
    const failure = await own.underWay.ended;
    own.underWay = undefined;
    if (failure && own.isGone) announceFailure(failure);
    setState({ failure });
    return !failure;
  };
  const { isBusy = false, isUncertain = false, failure } = state;
  return { isBusy, isUncertain, failure, run, clear: () => setState((now) => ({ ...now, failure: undefined })) };
}
