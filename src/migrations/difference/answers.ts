import * as v from "valibot";
import { snakeCase } from "../../model/storage/sql-names.ts";
import { TIME_ZONE } from "../../model/values/time-zone.ts";

/** What the declarations can't say about a change. Each is a flag of `kindred generate`, and may be repeated. */
export interface Flags {
  /** `orders.title=name`, or for a table that is no entity's `old=new`. */
  readonly rename?: readonly string[] | undefined;
  /** `orders.title`, `orders`, or `all` for every loss. */
  readonly drop?: readonly string[] | undefined;
  /** `orders.region='north'`: SQL for the rows that have no value. */
  readonly fill?: readonly string[] | undefined;
  /** `orders.price=price / 100.0`: SQL for the value in its new type. */
  readonly convert?: readonly string[] | undefined;
  /** `customers.searchName`: a derived field whose function has changed. */
  readonly recompute?: readonly string[] | undefined;
  /** `orders`: a table that has no rows in any database, so that nothing need be filled. */
  readonly empty?: readonly string[] | undefined;
}

export interface GivenAnswers extends Flags {
  /** The `timeZone` of `createApi`. A migration doesn't load the Worker, so it has to be told. */
  readonly timeZone?: string | undefined;
}

const WITH_VALUE: readonly string[] = ["rename", "fill", "convert"];

/** A field's name and its column's are the same here. */
export const normalized = (name: string): string => snakeCase(name.trim());

/** Hands out what the flags say, and gathers the questions that they leave open. */
export class Answers {
  readonly #given = new Map<string, { text: string; value: string; isUsed: boolean }>();
  readonly #open: string[] = [];
  readonly #timeZone: string | undefined;

  constructor(flags: GivenAnswers) {
    const zone = v.safeParse(v.optional(TIME_ZONE), flags.timeZone);
    if (!zone.success) throw new Error(`--time-zone: ${zone.issues[0].message}`);
    this.#timeZone = zone.output;
    for (const flag of ["rename", "drop", "fill", "convert", "recompute", "empty"] as const) {
      for (const text of flags[flag] ?? []) {
        const [, subject = "", value = ""] = /^([^=]*)=?(.*)$/s.exec(text) ?? [];
        if (WITH_VALUE.includes(flag) !== (value.trim() !== ""))
          throw new Error(
            `Write --${flag} as table.column${WITH_VALUE.includes(flag) ? "=…" : ", or as a table"}, not as ${text}.`,
          );
        this.#given.set(`${flag} ${normalized(subject)}`, {
          text: `--${flag} ${text}`,
          value: value.trim(),
          isUsed: false,
        });
      }
    }
  }

  /** What follows the `=`, or empty text for a flag that has none. */
  get(flag: keyof Flags, subject: string): string | undefined {
    const answer =
      this.#given.get(`${flag} ${normalized(subject)}`) ?? (flag === "drop" ? this.#given.get("drop all") : undefined);
    if (answer) answer.isUsed = true;
    return answer?.value;
  }

  /** The zone of the tenants that have none of their own. `need` says what depends on it. */
  timeZone(need: string): string {
    if (this.#timeZone === undefined)
      this.ask(
        `${need}, which depends on the time zone. A tenant's own zone comes first. For the other tenants, add ` +
          "--time-zone with the timeZone that you give createApi, or --time-zone UTC if you give none.",
      );
    return this.#timeZone ?? "UTC";
  }

  ask(question: string): void {
    this.#open.push(question);
  }

  /** A flag that is about nothing is likely misspelt, and what it was to save would be lost. */
  requireComplete(): void {
    const unused = [...this.#given].filter(([key, { isUsed }]) => !isUsed && key !== "drop all");
    const faults = [...unused.map(([, { text }]) => `${text} fits nothing that has changed.`), ...this.#open];
    if (faults.length > 0) throw new OpenQuestions(faults.join("\n"));
  }
}

export class OpenQuestions extends Error {}
