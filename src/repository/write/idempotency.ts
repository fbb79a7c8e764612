import { type SQL, sql } from "drizzle-orm";
import { isAnswerTooLarge } from "../../db/answer-size.ts";
import { IDEMPOTENCY_KEY_USED, isUnreachable, postgresErrorOf } from "../../db/errors/postgres-error.ts";
import { retrying } from "../../db/errors/retry.ts";
import type { Isolation, Session, TransactionSession } from "../../db/session.ts";
import { type Cells, isModification, type Modification, type Step } from "../../db/statement.ts";
import { parseWithConcealed, stringifyWithConcealed } from "../../model/graph/hidden-values.ts";
import { LIMITS } from "../../model/limits.ts";
import { Problem } from "../../model/problem.ts";
import { withheldNames } from "../access/shown-names.ts";
import type { CallerContext } from "../context.ts";
import { type DescribedCall, keysShownIn, maySeeAgain } from "./kept-answers.ts";
import { takingTurns } from "./statements/turns.ts";
import { inTransaction } from "./transaction.ts";

/** A caller's promise that two requests with the same key are one. Keys are each actor's own. */
export interface Idempotency {
  readonly key: string;
  /** A digest of the request. */
  readonly fingerprint: string;
  /** Called if the answer is that of an earlier request. */
  onReplay?(): void;
}

export function checkIdempotencyKey(key: unknown): string {
  if (typeof key === "string" && key.length <= LIMITS.idempotencyKey && /^[ -~]+$/.test(key)) return key;
  throw new Problem(
    "malformed_request",
    `An idempotency key must be 1 to ${LIMITS.idempotencyKey} printable ASCII characters.`,
  );
}

/** Under another role it is another request. What is withheld tells whether a kept result may be sent as it is. */
function fingerprintOf({ view, model }: CallerContext, { fingerprint }: Idempotency): string {
  const withheld = model.kinds.flatMap((kind) => withheldNames(view, kind));
  return view.role || withheld.length > 0
    ? JSON.stringify([fingerprint, view.role?.name ?? null, ...withheld])
    : fingerprint;
}

/** The digest and the role in a fingerprint, without what was withheld. */
function requestIn(fingerprint: string): string {
  const [digest, role = null] = fingerprint.startsWith("[") ? JSON.parse(fingerprint) : [fingerprint];
  return JSON.stringify([digest, role]);
}

const claim = (callerContext: CallerContext, idempotency: Idempotency): Step =>
  sql`select kindred.claim(${idempotency.key}, ${fingerprintOf(callerContext, idempotency)}, '{}')`;
const isKeyUsed = (error: unknown): boolean => postgresErrorOf(error)?.code === IDEMPOTENCY_KEY_USED;

function rowOf({ view, caller }: CallerContext, { key }: Idempotency): SQL {
  return sql`tenant_id = ${view.tenant} and actor = ${caller.actor} and key = ${key}`;
}

/** Sends one batch over the session that it is given, and builds an answer from the rows. */
type Batch<Result> = (session: Session) => Promise<Result>;

/** Has the batch claim the key and keep its own rows, in the same round trip. That makes it safe to send again. */
export async function sendIdempotentBatch<Result>(
  callerContext: CallerContext,
  idempotency: Idempotency | undefined,
  batch: Batch<Result>,
): Promise<Result> {
  const session = { ...callerContext.session, write: takingTurns(callerContext.session) };
  if (!idempotency) return batch(session);
  let lostReply: unknown;
  const isWorthRepeating = (error: unknown): boolean => {
    if (error instanceof Problem && error.code === "outcome_unknown") lostReply ??= error;
    return isUnreachable(error);
  };
  const write: Session["write"] = async (steps) => {
    const all = [claim(callerContext, idempotency), ...keepingRows(steps, rowOf(callerContext, idempotency))];
    return (await retrying(isWorthRepeating, () => session.write(all))).slice(1);
  };
  return batch({ ...session, write })
    .catch((error: unknown) => replay(error, callerContext, idempotency, { batch }))
    .catch((error: unknown) => Promise.reject(lostReply && leavesOutcomeOpen(error) ? lostReply : error));
}

/** An attempt that the database turned away says nothing about an earlier one, whose reply was lost. */
function leavesOutcomeOpen(error: unknown): boolean {
  return (
    error instanceof Problem &&
    (error.status >= 500 || ["unauthenticated", "tenant_suspended", "busy"].includes(error.code))
  );
}

interface TransactionOptions<Result> {
  readonly isolation?: Isolation | undefined;
  /** Does the same work, if it can be done as one batch. */
  readonly batch?: Batch<Result> | undefined;
  readonly calls?: readonly DescribedCall[];
}

/** Runs `work` in a transaction that claims the key and keeps the result, which must be JSON. */
export async function inIdempotentTransaction<Result>(
  callerContext: CallerContext,
  idempotency: Idempotency | undefined,
  work: (session: Session) => Promise<Result>,
  options: TransactionOptions<Result> = {},
): Promise<Result> {
  const { isolation, calls = [] } = options;
  if (!idempotency) return inTransaction(callerContext, work, isolation);
  const keepingResult = async (session: TransactionSession): Promise<Result> => {
    // A used key must not abort a transaction around this one.
    if (session.isOutermost) session.defer([claim(callerContext, idempotency)]);
    else await session.write([claim(callerContext, idempotency)]);
    const result = await work(session);
    session.defer([
      sql`
        update kindred.idempotency
        set results = ${stringifyWithConcealed(result)}, entities = ${keysShownIn(callerContext.model, result, calls)}
        where ${rowOf(callerContext, idempotency)}`,
    ]);
    return result;
  };
  return inTransaction(callerContext, keepingResult, isolation).catch((error: unknown) =>
    replay(error, callerContext, idempotency, options),
  );
}

/** Rows are kept by the place of their statement among those that modify, or that read. Stored keys rely on that order. */
function placeOf(step: Modification, steps: readonly Step[]): string {
  const alike = steps.filter((other) => isModification(other) && other.isRead === step.isRead);
  return `${step.isRead ? "read " : ""}${alike.indexOf(step)}`;
}

/** Only the last statement lists the entities, so that their index is written once. */
function keepingRows(steps: readonly Step[], row: SQL): Step[] {
  const last = steps.findLast(isModification);
  return steps.map((step) => {
    if (!isModification(step)) return step;
    const rows = sql`rows || jsonb_build_object(${placeOf(step, steps)}::text, (select jsonb_agg(hstore_to_jsonb(hstore("~answer"))) from "~answer"))`;
    const assignment =
      step === last
        ? sql`(rows, entities) = (select kept, kindred.keys_in_kept_rows(kept) from (select ${rows} offset 0) as whole (kept))`
        : sql`rows = ${rows}`;
    const keep = sql`"~kept" as (update kindred.idempotency set ${assignment} where ${row})`;
    return { with: [...step.with, sql`"~answer" as (${step.answer})`, keep], answer: sql`select * from "~answer"` };
  });
}

/** The first answer, if the error says that there was one, and the caller may still see all of it. */
async function replay<Result>(
  error: unknown,
  callerContext: CallerContext,
  idempotency: Idempotency,
  { batch, calls = [] }: TransactionOptions<Result>,
): Promise<Result> {
  if (!isKeyUsed(error)) throw error;
  const used = await readKeptAnswer(callerContext, idempotency);
  const fingerprint = fingerprintOf(callerContext, idempotency);
  if (!used?.fingerprint || requestIn(used.fingerprint) !== requestIn(fingerprint))
    throw new Problem(
      "idempotency_key_reused",
      "This idempotency key was used for another request. Use a new key for each.",
    );
  // An answer that is built from kept rows is shown as the caller's view is today. A kept result is as it was shown then.
  const rebuild = used.results
    ? used.fingerprint === fingerprint && (async () => parseWithConcealed<Result>(used.results ?? ""))
    : batch;
  if (used.erased === "t" || !rebuild) throw answerGone();
  const kept: Record<string, Cells[] | null> = JSON.parse(used.rows ?? "{}");
  const write: Session["write"] = async (steps) =>
    steps.map((step) => (isModification(step) && kept[placeOf(step, steps)]) || []);
  const answer: Result = await rebuild({ ...callerContext.session, write });
  if (!(await maySeeAgain(callerContext, answer, calls))) throw answerGone();
  idempotency.onReplay?.();
  return answer;
}

/** The request was carried out, so its replay must never be a 413, which says that nothing was written. */
async function readKeptAnswer(callerContext: CallerContext, idempotency: Idempotency): Promise<Cells | undefined> {
  const { session } = callerContext;
  const read = async (through: Session, answer: SQL): Promise<Cells | undefined> => {
    const row = rowOf(callerContext, idempotency);
    return (await through.read([sql`select fingerprint, ${answer} from kindred.idempotency where ${row}`]))[0]?.[0];
  };
  const whole = sql`rows, results, erased`;
  const ifTooLarge = (next: () => Promise<Cells | undefined>) => (error: unknown) =>
    isAnswerTooLarge(error) ? next() : Promise.reject(error);
  // Over HTTP the answer is escaped once more, and may then be too large. A transaction's socket carries it as it is.
  return read(session, whole)
    .catch(ifTooLarge(() => session.transaction((inner) => read(inner, whole))))
    .catch(ifTooLarge(() => read(session, sql`true as erased`)));
}

/** The same for an entity that was purged as for one that is hidden, as with any 404. */
function answerGone(): Problem {
  return new Problem(
    "not_found",
    "This request was carried out earlier, and has not been repeated. Its answer can't be given again: what it showed has been purged or is too large, or the caller may no longer see it.",
    { headers: { "Idempotent-Replayed": "true" } },
  );
}
