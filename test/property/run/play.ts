import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { COMMANDS } from "../commands/commands.ts";
import { CALLERS } from "../model/access.ts";
import { canBeBatched, nextBatch, outlivesItsAnswer, refOf } from "./batches.ts";
import { answerOf, Disagreement, requirePredicted, requireSame } from "./compare.ts";
import { expectedRows, storedRows } from "./stored.ts";
import { openTenant } from "./tenant.ts";
import { watchByWebhook } from "./webhook.ts";

/** Sends a request as the way has it. With keys, every other write is sent twice. */
async function send(run, step, request, isAnswerGone = false) {
  const { tenant, way } = run;
  const isKeyed = way.keys && request.method !== "GET";
  const headers = { "X-Extensions": way.extensions, ...(isKeyed && { "Idempotency-Key": randomUUID() }) };
  const response = await tenant.send(step, request, headers);
  if (!isKeyed || step.turn % 2 === 0) return response;

  const repeat = await tenant.send(step, request, headers);
  if (isAnswerGone && response.status < 400) {
    const gone = [repeat.status, repeat.headers.has("Idempotent-Replayed")];
    requireSame(`${step.command}: the repeat of an answer that is gone differs in`, [404, true], gone);
    return response;
  }
  const whole = (one) => ({ ...answerOf(one), etag: one.headers.get("ETag"), location: one.headers.get("Location") });
  const [first, second] = [response, repeat].map((one) => one.headers.has("Idempotent-Replayed"));
  // Only a success is kept. A refusal is made anew.
  const expected = { ...whole(response), marks: [false, response.status < 400] };
  requireSame(`${step.command}: the repeat differs in`, expected, { ...whole(repeat), marks: [first, second] });
  return response;
}

/** Learns the new entities' ids from where the model has them in its answer. */
function bindIds(tenant, creates, expected, actual) {
  if (typeof expected !== "object" || !expected || !actual) return;
  if (creates.includes(expected.id) && actual.id && !tenant.knows(expected.id)) tenant.bind(expected.id, actual.id);
  for (const [name, member] of Object.entries(expected)) bindIds(tenant, creates, member, actual[name]);
}

/** An import's answer has no ids. Those of one kind rise in the order of the file. */
async function bindUnanswered({ deployment, tenant }, { creates, world }) {
  const unbound = (await storedRows(deployment, tenant)).filter(({ id }) => !tenant.isBound(id));
  for (const name of creates) {
    const at = unbound.findIndex(({ kind }) => kind === world.get(name).kind);
    if (at >= 0) tenant.bind(name, unbound.splice(at, 1)[0].id);
  }
}

async function judge(run, prediction, response) {
  const { tenant, answers } = run;
  run.at = prediction.step;
  bindIds(tenant, prediction.creates, prediction.answer?.body, response.body);
  const answer = tenant.normalize(answerOf(response));
  requirePredicted(prediction, answer, tenant.normalize(response.body?.detail));
  if (!prediction.creates.every(tenant.knows)) await bindUnanswered(run, prediction);
  answers.set(prediction.step, answer);
}

async function playAlone(run, prediction) {
  const { step, request } = prediction;
  const response = await send(
    step.turn === 0 ? { ...run, way: { extensions: "none" } } : run,
    step,
    run.tenant.realize(request),
  );
  await judge(run, prediction, response);
  const { version } = response.body ?? {};
  // After the version, a tag may cover what is included or frozen.
  const tag = response.headers.get("ETag")?.replace(/-[^"]+/, "");
  if (version) requireSame(`${step.command}: the ETag differs`, `"${version}"`, tag);
}

/** A refused batch must leave nothing. So it is sent again without the refused operation, and ends as the other ways do. */
async function playBatch(run, batch) {
  const operations = batch.map((one) => ({ ...run.tenant.realize(one.request), ref: refOf(one) }));
  const request = { method: "POST", path: "/batch", body: { operations } };
  const response = await send(run, batch[0].step, request, outlivesItsAnswer(batch));
  const { results, index } = response.body;
  if (results) {
    for (const [at, prediction] of batch.entries()) await judge(run, prediction, results[at]);
    return;
  }
  if (!batch[index]) throw new Disagreement("a batch is refused with no index", { actual: response.body });
  await judge(run, batch[index], response);
  if (batch.length > 1) await playBatch(run, batch.toSpliced(index, 1));
}

/** Notes the instants that later steps ask for. Stamps are rounded to milliseconds, so each stands clear of all writes. */
async function markInstants(run, predictions, turn) {
  const due = predictions.map(({ step }) => step.asOf).filter((asOf) => asOf > run.turn && asOf <= turn);
  run.turn = turn;
  if (due.length === 0) return;
  await sleep(3);
  for (const asOf of due) run.tenant.mark(`<turn ${asOf}>`, new Date().toISOString());
  await sleep(3);
}

/** Ids of one millisecond are in no order, so a step's own are made clear of the writes before and after. */
async function makeIds(tenant, { request }) {
  await sleep(3);
  tenant.realize(request);
  await sleep(3);
}

/** Plays a sequence in a new tenant, and gives each step's answer. Throws where it departs from the model. */
export async function play(deployment, predictions, way) {
  const tenant = await openTenant(deployment);
  const run = { deployment, tenant, way, answers: new Map(), turn: 0 };
  const checkEvents = way.webhook && (await watchByWebhook(tenant));
  const callers = new Set(predictions.map(({ step }) => step.caller));
  try {
    for (let rest = predictions; rest.length > 0; rest = predictions.slice(run.answers.size)) {
      const [{ step }] = rest;
      run.at = step;
      // A group's key is issued as soon as its root exists, which a later step may erase.
      for (const caller of callers)
        if (!CALLERS[caller].group || tenant.knows(CALLERS[caller].group)) await tenant.signIn(caller);
      await markInstants(run, predictions, step.turn);
      if (COMMANDS[step.command].makesIds) await makeIds(tenant, rest[0]);
      const isBatch = way.batches && step.turn > 0 && canBeBatched(rest[0]);
      await (isBatch ? playBatch(run, nextBatch(rest, tenant)) : playAlone(run, rest[0]));
    }
  } catch (error) {
    throw Object.assign(error, { step: run.at });
  }
  const byId = (rows) => Object.fromEntries(rows.map((row) => [row.id, row]));
  const stored = tenant.normalize(await storedRows(deployment, tenant));
  requireSame("the final rows differ in", byId(expectedRows(predictions.at(-1).world)), byId(stored));
  if (checkEvents) await checkEvents(predictions.at(-1).world);
  return run.answers;
}
