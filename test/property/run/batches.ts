import { COMMANDS, idsUsedBy } from "../commands/commands.ts";
import { sees } from "../model/access.ts";
import { ID_PATTERN, KINDS, kindOf } from "../model/kinds.ts";
import { LIMITS } from "../model/rules.ts";

/** A check on a rollup is judged at the end of a batch, so a later operation could mend what this one breaks. */
export const canBeBatched = ({ step, request, refusals = [] }) =>
  request.method !== "GET" &&
  !COMMANDS[step.command].isNeverBatched &&
  !refusals.some(({ reason }) => reason in LIMITS);

/** Only an operation that creates one entity can have a `ref`. An upsert might not, so it has none. */
export const refOf = ({ step, creates }) =>
  ["create", "createTree", "createWithIds"].includes(step.command) ? creates[0] : undefined;

const idsShownIn = (body) =>
  typeof body === "object" && body ? [...(body.id ? [body.id] : []), ...Object.values(body).flatMap(idsShownIn)] : [];

/** Whether the batch purges or hides an entity that its own answer shows. Such an answer is not replayed. */
export function outlivesItsAnswer(batch) {
  const { step, world } = batch.at(-1);
  const shown = batch.flatMap(({ answer }) => idsShownIn(answer?.body));
  return shown.some((id) => !sees({ caller: step.caller, world }, world.get(id)));
}

/** The writes at the start of `predictions` that can go in one batch: any id that is new in it has a ref, and can be one. */
export function nextBatch(predictions, tenant) {
  const [{ step: first }] = predictions;
  const batch = [];
  for (const prediction of predictions) {
    const { step, request } = prediction;
    const isSameSpeaker = ["turn", "caller", "version"].every((name) => step[name] === first[name]);
    const asText = Object.entries(request.query ?? {}).flatMap(([name, text = ""]) =>
      /^\w+Id$/.test(name) ? [] : (text.match(ID_PATTERN) ?? []),
    );
    const isAtHand = (id) => tenant.knows(id) || (batch.map(refOf).includes(id) && !asText.includes(id));
    if (!isSameSpeaker || !canBeBatched(prediction) || !idsUsedBy(step).every(isAtHand)) break;
    // Ids that are made as the batch is sent sort before all that it draws.
    if (batch.length > 0 && COMMANDS[step.command].makesIds) break;
    batch.push(prediction);
    // No answer names a link, so its id is read from the database, before a later write can erase it.
    if (prediction.creates.some((id) => KINDS[kindOf(id)].isLink)) break;
  }
  return batch;
}
