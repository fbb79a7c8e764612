import { idsUsedBy, predictAll } from "../commands/commands.ts";
import { generateSequence } from "../generate/sequence.ts";
import { shrink } from "../generate/shrink.ts";
import { CALLERS } from "../model/access.ts";
import { SINGLE_ID } from "../model/kinds.ts";
import { Disagreement, requireSame } from "./compare.ts";
import { play } from "./play.ts";
import { describeWay, waysFor } from "./ways.ts";

/** Plays the steps in each way. Gives the first disagreement, with the model or with the first way, if there is one. */
async function findDisagreement(deployment, steps, ways) {
  const predictions = predictAll(steps);
  let first;
  for (const way of ways) {
    try {
      const answers = await play(deployment, predictions, way);
      first ??= answers;
      for (const prediction of predictions) requireAlike(prediction, first, answers);
    } catch (error) {
      if (!(error instanceof Disagreement)) throw error;
      return { steps, ways: error.needsBothWays ? [ways[0], way] : [way], error };
    }
  }
}

/** Where several kinds still refer to what is deleted, Postgres names the one that it meets first. Each is right. */
function requireAlike({ step, refusals = [] }, first, other) {
  if (!other.has(step)) return;
  const referrers = new Set(refusals.flatMap(({ members }) => members?.kind ?? []));
  const settled = (answer) =>
    referrers.size > 1 && answer?.code === "still_referenced" ? { ...answer, members: undefined } : answer;
  try {
    requireSame(`${step.command}: the ways differ in`, settled(first.get(step)), settled(other.get(step)));
  } catch (error) {
    throw Object.assign(error, { step, needsBothWays: true });
  }
}

export async function checkSequence(deployment, seed, wayCount) {
  try {
    const failure = await findDisagreement(deployment, await generateSequence(seed), await waysFor(seed, wayCount));
    return failure && { ...failure, seed };
  } catch (cause) {
    throw new Error(`The sequence of SEED=${seed} could not be played.`, { cause });
  }
}

/** Whether every id that a step or its caller needs has been made by then. */
function isPlayable(steps) {
  const made = new Set([SINGLE_ID]);
  const predictions = predictAll(steps);
  return (
    predictions.length > 0 &&
    predictions.every(({ step, creates }) => {
      const { group } = CALLERS[step.caller];
      const isAtHand = [...idsUsedBy(step), ...(group ? [group] : [])].every((id) => made.has(id));
      for (const id of creates) made.add(id);
      return isAtHand;
    })
  );
}

/** The failure with the simplest sequence that has the same disagreement, or the simplest that was found by `deadline`. */
export async function shrinkFailure(deployment, failure, deadline) {
  let simplest = failure;
  const stillFails = async (steps) => {
    if (Date.now() > deadline || !isPlayable(steps)) return false;
    const found = await findDisagreement(deployment, steps, failure.ways);
    if (found?.error.topic !== failure.error.topic) return false;
    simplest = { ...failure, ...found };
    return true;
  };
  await stillFails(failure.steps.slice(0, failure.steps.indexOf(failure.error.step) + 1));
  await shrink(simplest.steps, stillFails);
  return simplest;
}

export function describeFailure({ seed, steps, ways, error }) {
  const lines = predictAll(steps).map(({ step, request: { method, path, query = {}, body, lines, ifMatch } }) => {
    const given = Object.entries(query).flatMap(([name, text]) => (text === undefined ? [] : `${name}=${text}`));
    const url = `/${step.version}${path}${given.length > 0 ? "?" : ""}${given.join("&")}`;
    const parts = [method, url, ifMatch && `If-Match: "${ifMatch}"`, JSON.stringify(body ?? lines)];
    return `${step === error.step ? ">" : " "} turn ${step.turn}, ${step.caller}: ${parts.filter(Boolean).join(" ")}`;
  });
  return [`SEED=${seed} SEQUENCES=1, ${ways.map(describeWay).join(" against ")}`, ...lines, error.message].join("\n");
}
