import { COMMANDS, outcomesOf, predictAll } from "../commands/commands.ts";
import { generateSequence } from "./sequence.ts";

/** What a member, a member with several roles and a share must each reach, with any command. */
const OF_CALLERS = {
  carol: [200, 201, 204, "hidden", "result out of sight"],
  dan: [200, 201, 204, "parts of two roles", "frozen"],
  visitor: [200, 201, 204, "hidden", "result out of sight"],
};

/** Such as `patch: succeeds`, `delete: shifts a member`, `restore: deleted parent` and `visitor: hidden`. */
export const REQUIRED_OUTCOMES = Object.entries(COMMANDS)
  .filter(([, { weight }]) => weight > 0)
  .map(([name, { reaches, isAlwaysRefused }]) => [name, [...(isAlwaysRefused ? [] : ["succeeds"]), ...reaches]])
  .concat(Object.entries(OF_CALLERS))
  .flatMap(([name, outcomes]) => outcomes.map((outcome) => `${name}: ${outcome}`));

export function reachedBy(steps) {
  const played = predictAll(steps).filter(({ step }) => step.turn > 0);
  return played.flatMap(({ step, ...result }) =>
    outcomesOf(result).flatMap((outcome) => [`${step.command}: ${outcome}`, `${step.caller}: ${outcome}`]),
  );
}

const FEWEST_CANDIDATES = 200;
const MOST_CANDIDATES = 5000;

/** Generates from `first` on, until every required outcome has been reached or it seems that one never will be. */
async function candidatesFrom(first) {
  const candidates = [];
  let missing = new Set(REQUIRED_OUTCOMES);
  while (candidates.length < (missing.size > 0 ? MOST_CANDIDATES : FEWEST_CANDIDATES)) {
    const seed = first + candidates.length;
    const outcomes = new Set(reachedBy(await generateSequence(seed)));
    candidates.push({ seed, outcomes });
    missing = missing.difference(outcomes);
  }
  return candidates;
}

/** A few seeds whose sequences together reach the required outcomes. */
export async function coveringSeeds(first) {
  const candidates = await candidatesFrom(first);
  const chosen = [];
  let missing = new Set(REQUIRED_OUTCOMES);
  for (;;) {
    const gainOf = ({ outcomes }) => outcomes.intersection(missing).size;
    const best = candidates.reduce((one, other) => (gainOf(other) > gainOf(one) ? other : one));
    if (gainOf(best) === 0) return chosen;
    chosen.push(best.seed);
    missing = missing.difference(best.outcomes);
  }
}
