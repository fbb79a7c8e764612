import { Name, SQL, type SQLChunk, StringChunk } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";

const dialect = new PgDialect();

type Plain = string | number | boolean | null;

/**
 * Gives what Drizzle's dialect gives. The library's own statements hold only text, names and plain values, and for those
 * one pass is several times as fast as Drizzle's, which makes an object for every piece.
 */
export function textOf(statement: SQL): { text: string; params: unknown[] } {
  const params: unknown[] = [];
  let text = "";
  const onText = (piece: string): void => {
    text += piece;
  };
  if (readPlainSql(statement, onText, (value) => onText(`$${params.push(value)}`))) return { text, params };
  const query = dialect.sqlToQuery(statement);
  return { text: query.sql, params: query.params };
}

/** Goes through the statement in order. It gives up, with false, at anything but text, a name or a plain value. */
export function readPlainSql(statement: SQL, onText: (text: string) => void, onValue: (value: Plain) => void): boolean {
  const read = (chunk: SQLChunk | Plain): boolean => {
    if (chunk instanceof StringChunk) for (const piece of chunk.value) onText(piece);
    else if (chunk instanceof SQL) return !isInlined(chunk) && chunk.queryChunks.every(read);
    else if (chunk instanceof Name) onText(dialect.escapeName(chunk.value));
    else if (isPlain(chunk)) onValue(chunk);
    else return chunk === undefined;
    return true;
  };
  return read(statement);
}

function isPlain(chunk: unknown): chunk is Plain {
  return chunk === null || typeof chunk === "string" || typeof chunk === "number" || typeof chunk === "boolean";
}

/** What `inlineParams()` sets is private. */
function isInlined(statement: SQL): boolean {
  return (statement as unknown as { shouldInlineParams: boolean }).shouldInlineParams;
}
