import { SQL, type SQLChunk, StringChunk } from "drizzle-orm";
import { readPlainSql } from "../../db/sql-text.ts";
import { LruCache } from "../../model/lru-cache.ts";
import { memoize } from "../../model/memoize.ts";
import type { View } from "./table-source.ts";

/** How much SQL an isolate keeps of each sort of statement, in characters. */
const CAPACITY = 500_000;
/** Starts the stand-in for a value. No text that Postgres can store holds it. */
const HOLE = "\0";

let objects = 0;
const numberOf = memoize((_: object) => objects++);

/** Takes a statement's arguments apart: into what decides its text, and the values that only fill its holes. */
export class Shape {
  key = "";
  readonly values: (string | SQL)[] = [];
  /** Cleared where the text depends on something that no key can stand for, such as the application's own SQL. */
  isRegular = true;

  /** An object counts by its identity, so it must be one that never changes, such as a kind or a field. */
  note(...parts: readonly (object | string | number | boolean | undefined)[]): void {
    for (const part of parts) this.key += typeof part === "object" ? `#${numberOf(part)}` : ` ${part}`;
  }

  /** Gives a stand-in, which must become a parameter as it is. */
  hole(value: string | SQL): string {
    return `${HOLE}${this.values.push(value) - 1}`;
  }
}

interface Template {
  /** A function stands for a hole. */
  readonly chunks: readonly (SQLChunk | ((values: Shape["values"]) => unknown))[];
  /** What building it asked of the view. They throw as that would, and give false if the view narrows any rows. */
  readonly questions: readonly ((view: View) => boolean)[];
}

/**
 * The same as `build`, which then runs once for each shape of its arguments. `withHoles` notes all that the text depends
 * on, and gives the arguments with stand-ins for the rest. For a caller who may see only some rows, it runs every time.
 */
export function compileOnce<Given extends readonly unknown[]>(
  withHoles: (shape: Shape, ...given: Given) => Readonly<Given>,
  build: (view: View, ...given: Given) => SQL,
): (view: View, ...given: Given) => SQL {
  const templates = new LruCache<Template>(CAPACITY);
  return (view, ...given) => {
    // Which values are masked is no part of a shape.
    if (view.alternatives || view.combined) return build(view, ...given);
    const shape = new Shape();
    const tenant = shape.hole(view.tenant);
    const blank = withHoles(shape, ...given) as Given;
    if (!shape.isRegular) return build(view, ...given);
    let template = templates.get(shape.key);
    if (!template) {
      const { witness, questions } = recordQuestions(tenant);
      const { chunks, length } = cutAtHoles(build(witness, ...blank));
      template = templates.set(shape.key, { chunks, questions }, shape.key.length + length);
    }
    if (!template.questions.every((ask) => ask(view))) return build(view, ...given);
    return new SQL(
      template.chunks.map((chunk) => (typeof chunk === "function" ? chunk(shape.values) : chunk) as SQLChunk),
    );
  };
}

/** A view that allows all, and remembers what it was asked, so that each caller's own can be asked the same. */
function recordQuestions(tenant: string): { witness: View; questions: Template["questions"] } {
  const questions: ((view: View) => boolean)[] = [];
  const unrecorded = (): never => {
    throw new Error(
      "SQL that is compiled once may ask the view only for `require`, `bypassRefusal` and `rowCondition`.",
    );
  };
  const witness: View = {
    tenant,
    require: (kind, permission) => void questions.push((view) => view.require(kind, permission) === undefined),
    rowCondition: (source) => void questions.push((view) => view.rowCondition({ ...source, view }) === undefined),
    bypassRefusal: (kind, way) => void questions.push((view) => view.bypassRefusal?.(kind, way) === undefined),
    shown: unrecorded,
    allows: unrecorded,
    refusal: unrecorded,
    get role() {
      return unrecorded();
    },
  };
  return { witness, questions };
}

function cutAtHoles(statement: SQL): { chunks: Template["chunks"]; length: number } {
  const chunks: Template["chunks"][number][] = [];
  let [pieces, length] = [[] as string[], 0];
  const endText = (): void => {
    const text = pieces.join("");
    if (text.includes(HOLE)) throw new Error("A stand-in became part of a statement's text.");
    chunks.push(new StringChunk(text));
    [pieces, length] = [[], length + text.length];
  };
  const isPlain = readPlainSql(
    statement,
    (text) => pieces.push(text),
    (value) => {
      endText();
      const place = typeof value === "string" && value.includes(HOLE) ? Number(value.replace(HOLE, "")) : undefined;
      if (Number.isNaN(place)) throw new Error("A stand-in became part of another value.");
      chunks.push(place === undefined ? (value as SQLChunk) : (values) => values[place]);
    },
  );
  if (!isPlain) throw new Error("SQL that is compiled once may hold only text, names and plain values.");
  endText();
  return { chunks, length };
}
