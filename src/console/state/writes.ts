import type { Send } from "../../client/transport/send.ts";
import { type Call, callThrough } from "../api/call.ts";
import { type Failure, failureOf } from "../api/http.ts";
import { untilAnswered } from "../api/until-answered.ts";
import { announce, announceFailure, announceProgress } from "../ui/toast.tsx";
import { currentCredential, isCurrent } from "./session.ts";

/** What the toast says of a write that succeeded. */
export interface Outcome {
  readonly text: string;
  readonly undo?: Work | undefined;
}

/** Makes its writes with `call`, or with `send` for a file. Those give only a true result or a true refusal. */
// biome-ignore lint/suspicious/noConfusingVoidType: an async function that returns nothing gives a promise of void
export type Work = (call: Call, send: Send) => Promise<Outcome | undefined | void>;

export interface WriteUnderWay {
  readonly ended: Promise<Failure | undefined>;
  /** For when no form shows its progress. */
  showInToast(): void;
}

export const WORKING = "Working…";
export const FINDING_OUT = "The answer was lost. Finding out what happened, so don't enter this again.";

let running = 0;
addEventListener("beforeunload", (event) => running > 0 && event.preventDefault());

export function startWrite(work: Work, onLost: () => void = () => {}): WriteUnderWay {
  const credential = currentCredential();
  let progress = WORKING;
  let hideProgress: (() => void) | undefined;
  let hasEnded = false;
  const showInToast = (): void => {
    if (!hasEnded) hideProgress = announceProgress(progress);
  };
  const send = untilAnswered(() => {
    const isNews = progress !== FINDING_OUT;
    progress = FINDING_OUT;
    if (hideProgress && isNews) showInToast();
    onLost();
  });
  const perform = async (): Promise<Failure | undefined> => {
    running++;
    try {
      const outcome = await work(callThrough(send), send);
      const { text, undo } = outcome ?? {};
      // An undo would go to the tenant that is open now.
      if (text && isCurrent(credential)) announce(text, undo && (() => writeUnattended(undo)));
      else if (text) announce(credential?.tenant ? `In “${credential.tenant.name}”: ${text}` : text);
      return undefined;
    } catch (error) {
      return failureOf(error);
    } finally {
      running--;
      hasEnded = true;
      hideProgress?.();
    }
  };
  return { ended: perform(), showInToast };
}

/** For a write that has no form, such as an undo. The toast shows its progress and its outcome. */
export async function writeUnattended(work: Work): Promise<void> {
  const { ended, showInToast } = startWrite(work);
  showInToast();
  const failure = await ended;
  if (failure) announceFailure(failure);
}
