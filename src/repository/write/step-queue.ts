import { sql } from "drizzle-orm";
import { withAdvice } from "../../db/answer-size.ts";
import { type PostgresError, postgresErrorOf } from "../../db/errors/postgres-error.ts";
import type { Session } from "../../db/session.ts";
import { type Assertion, type Cells, isAssertion, type Step } from "../../db/statement.ts";
import type { Key } from "../../model/storage/id.ts";
import type { Match } from "../../query/plan.ts";
import { lockGroupsOf } from "./statements/locks.ts";

/** A step, and what to do with its rows when they arrive. */
export interface StepWithHandler {
  readonly step: Step;
  read(rows: Cells[]): void;
}

export type QueuedStep = Step | StepWithHandler;

type Explain = (postgresError: PostgresError) => Promise<Error | undefined> | Error | undefined;

const WRITE_LESS =
  "Nothing was written. Write fewer entities at once. If one entity is that large, shorten or clear its longest fields.";

/** The steps of one write, or of several, that have yet to be sent. */
export class StepQueue {
  readonly #session: Session;
  readonly #tenant: Key;
  readonly #turns: Step[] = [];
  readonly #locks = new Set<Match>();
  readonly #steps: StepWithHandler[] = [];
  #explain: Explain | undefined;

  constructor(session: Session, tenant: Key) {
    this.#session = session;
    this.#tenant = tenant;
  }

  get session(): Session {
    return this.#session;
  }

  get isEmpty(): boolean {
    return this.#locks.size + this.#steps.length === 0;
  }

  /** Locks are taken together, before any of the steps, so that they are taken in order. */
  lock(matches: readonly Match[]): void {
    for (const match of matches) this.#locks.add(match);
  }

  /** These steps go even before the locks. */
  tryTurns(steps: readonly Step[]): void {
    this.#turns.push(...steps);
  }

  add(steps: readonly QueuedStep[]): void {
    for (const step of steps) this.#steps.push("step" in step ? step : { step, read: () => {} });
  }

  /** Fails the write after the steps so far, so that an earlier assertion's error comes first. */
  refuse(error: Error): void {
    this.add([{ offenders: sql`select`, refuse: () => error }]);
  }

  explainWith(explain: Explain): void {
    this.#explain = explain;
  }

  /** Takes over another write's steps. `markError` marks the refusal of each of its assertions. */
  merge(other: StepQueue, markError: (error: Error) => Error): void {
    this.tryTurns(other.#turns);
    this.lock([...other.#locks]);
    for (const { step, read } of other.#steps) {
      const marked = isAssertion(step) ? { ...step, refuse: (row: Cells) => markError(step.refuse(row)) } : step;
      this.#steps.push({ step: marked, read });
    }
  }

  /** Sends the steps, and says whether the assertions would hold after them. One that wouldn't refuses nothing. */
  async sendAndTest(assertions: readonly Assertion[]): Promise<boolean> {
    const offenders: Cells[] = [];
    this.add(
      assertions.map((one) => ({ step: sql`${one.offenders} limit 1`, read: (rows) => offenders.push(...rows) })),
    );
    await this.send();
    return offenders.length === 0;
  }

  /** One round trip. */
  async send(): Promise<void> {
    const locks = [...this.#turns.splice(0), ...lockGroupsOf(this.#tenant, [...this.#locks])];
    const steps = this.#steps.splice(0);
    this.#locks.clear();
    const rows = await this.#session.write([...locks, ...steps.map(({ step }) => step)]).catch(async (error) => {
      const postgresError = postgresErrorOf(error);
      const explained = postgresError && (await this.#explain?.(postgresError));
      throw explained ? Object.assign(explained, { cause: postgresError }) : withAdvice(error, WRITE_LESS);
    });
    for (const [at, { read }] of steps.entries()) read(rows[locks.length + at] ?? []);
  }
}
