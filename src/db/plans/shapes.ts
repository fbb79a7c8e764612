import { LruCache } from "../../model/lru-cache.ts";
import type { Key } from "../../model/storage/id.ts";
import type { Statement } from "../statement.ts";
import { CallCounts } from "./call-counts.ts";
import { APPLICATION_SQL, type MarkedTables, markedTables } from "./marks.ts";

/** How much of the statements' text an isolate remembers for each database, in characters. */
const CAPACITY = 4_000_000;
/** The plans of a longer text would fit none of the database's slots. */
const LONGEST_TEXT = 8_000;
/** A batch with more than this in its values spends its time on rows, and not on plans. */
const LONGEST_VALUES = 50_000;
const EXCEPTIONS = 10_000;
/** A shape is offered to the database on its second use. If it gets no slot, the wait grows up to this many uses. */
const USES_BETWEEN_OFFERS = 200;

/** A function in `kindred_plans`. */
export interface KeptFunction {
  readonly name: string;
  /** Of each statement's rows. */
  readonly columns: readonly (readonly string[])[];
}

/** The batches that differ only in their values. */
export interface Shape extends MarkedTables {
  readonly id: number;
  readonly canBeKept: boolean;
  /** Its uses as plain statements since it was last offered. */
  uses: number;
  usesUntilOffer: number;
  failedOffers: number;
  kept?: KeptFunction | undefined;
}

/** What an isolate has learned of the batches that it sends to one database. */
export class Shapes {
  /** How many functions the database may hold. */
  readonly most: number;
  readonly calls = new CallCounts();
  #shapes = new LruCache<Shape>(CAPACITY);
  readonly #exceptions = new LruCache<true>(EXCEPTIONS);
  #count = 0;

  constructor(most: number) {
    this.most = most;
  }

  of(statements: readonly Statement[], readOnly: boolean): Shape {
    const key = `${readOnly};${statements.map(({ text }) => text).join(";")}`;
    const known = this.#shapes.get(key);
    if (known) return known;
    const tables = markedTables(statements);
    const canBeKept =
      this.most > 0 &&
      key.length <= LONGEST_TEXT &&
      tables.seeks.length + tables.scans.length > 0 &&
      statements.every(isPlainQuery);
    const shape = { ...tables, id: this.#count++, canBeKept, uses: 0, usesUntilOffer: 2, failedOffers: 0 };
    return key.length <= LONGEST_TEXT ? this.#shapes.set(key, shape, key.length) : shape;
  }

  /** The function to call for this batch, if there is one that suits it. */
  functionFor(shape: Shape, tenant: Key, statements: readonly Statement[]): KeptFunction | undefined {
    const suits = shape.kept && hasPlainValues(statements) && !this.#exceptions.get(`${shape.id} ${tenant}`);
    return suits ? shape.kept : undefined;
  }

  /** Counts a use of a shape that has no function, and says whether to offer it. */
  isDue(shape: Shape): boolean {
    if (!shape.canBeKept || shape.kept) return false;
    shape.uses++;
    if (--shape.usesUntilOffer > 0) return false;
    shape.usesUntilOffer = Math.min(4 * shape.uses, USES_BETWEEN_OFFERS);
    return true;
  }

  /** The wait doubles, or a batch that always fails would have a function made and undone each time. */
  noteFailedOffer(shape: Shape): void {
    shape.usesUntilOffer = Math.min(2 ** shape.failedOffers++, USES_BETWEEN_OFFERS);
  }

  /** From now on, this tenant's batches of the shape are sent as they are. */
  exempt(shape: Shape, tenant: Key): void {
    this.#exceptions.set(`${shape.id} ${tenant}`, true);
  }

  forgetAll(): void {
    this.#shapes = new LruCache(CAPACITY);
  }
}

/** The right plan for history depends on the values, and Postgres knows too little of them to be left to one. */
function isPlainQuery({ text, rows }: Statement): boolean {
  const isQuery = /^[\s(]*(select|with|insert|update|delete)\b/.test(text);
  return isQuery && !rows && !text.includes(APPLICATION_SQL) && !text.includes("kindred.history");
}

/** They travel in one array of text, so none may be an array or bytes itself. */
function hasPlainValues(statements: readonly Statement[]): boolean {
  let length = 0;
  for (const { params } of statements)
    for (const value of params) {
      if (typeof value === "object" && value !== null) return false;
      if (typeof value === "string") length += value.length;
    }
  return length <= LONGEST_VALUES;
}
