import pg from "pg";
import { GatewayError } from "./gateway-error.ts";
import { maxParameters } from "./limits.ts";
import type { Statement } from "./sql-request.ts";

const rawText = { getTypeParser: () => (text: string) => text };

/** Runs one statement and gives its result as Neon's JSON, refusing as soon as the rows outgrow `bytesLeft`. */
export function runStatement(
  client: pg.PoolClient,
  statement: Statement,
  bytesLeft: number,
  maxResponseBytes: number,
): Promise<string> {
  if (statement.params.length > maxParameters) {
    throw new GatewayError(400, "error encoding message to server: value too large to transmit");
  }
  const config = {
    text: statement.query,
    values: [...statement.params],
    // Without parameters `pg` would choose the simple protocol, which accepts several commands in one string.
    queryMode: "extended",
    rowMode: statement.arrayMode ? "array" : undefined,
    types: rawText,
  };
  return new Promise((resolve, reject) => {
    const rows: string[] = [];
    let bytes = 0;
    const query = new pg.Query(config);
    query.on("row", (row) => {
      if (bytes > bytesLeft) return;
      const json = JSON.stringify(row);
      rows.push(json);
      bytes += Buffer.byteLength(json) + 1;
      if (bytes > bytesLeft) reject(new GatewayError(507, `response is too large (max is ${maxResponseBytes} bytes)`));
    });
    query.on("error", reject);
    query.on("end", (result) => resolve(resultJson(result, rows, statement.arrayMode)));
    client.query(query);
  });
}

function resultJson(result: pg.ResultBuilder, rows: readonly string[], rowAsArray: boolean): string {
  const head = JSON.stringify({
    command: result.command ?? "",
    rowCount: result.rowCount,
    fields: result.fields,
    rowAsArray,
  });
  return `${head.slice(0, -1)},"rows":[${rows.join(",")}]}`;
}
