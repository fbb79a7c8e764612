import {
  Client,
  type Connection,
  type QueryConfig,
  type QueryResult,
  type Submittable,
} from "@neondatabase/serverless";
import { LIMITS } from "../../model/limits.ts";
import { LARGEST_ROW, oversizeError, sizeOfJson } from "../answer-size.ts";

// The driver waits for each answer before it sends the next statement. Postgres doesn't need that, and this is the one
// place that reaches below the driver's public types to send several at once.

/** The driver's own query, which binds parameters and parses rows. */
interface DriverQuery {
  prepare(connection: Connection): void;
  handleRowDescription(message: unknown): void;
  handleDataRow(message: unknown): void;
  handleCommandComplete(message: unknown): void;
  handleReadyForQuery(): void;
}

type Callback<Result> = (error: unknown, result?: Result) => void;

const { Query } = Client as unknown as {
  Query: new (config: QueryConfig, callback: Callback<QueryResult>) => DriverQuery;
};

/** Postgres refused a statement, or the connection failed. Those after it were skipped. */
export class PipelineError extends Error {
  /** How many statements had succeeded. */
  readonly completed: number;

  constructor(completed: number, cause: unknown) {
    super(`Statement ${completed + 1} failed.`, { cause });
    this.completed = completed;
  }
}

/** The driver gathers a whole row before it shows any of it. Only closing the connection stops one that is longer. */
const LONGEST_MESSAGE = 2 * LIMITS.answerBytes;
const JSONB = 3802;

type RowDescription = { readonly fields: readonly { readonly dataTypeID: number }[] };
type DataRow = { readonly fields: readonly (string | null)[] };

function sizeOfRow({ fields }: DataRow, columns: RowDescription["fields"]): number {
  return fields.reduce(
    (size, text, at) => size + 8 + (text && columns[at]?.dataTypeID === JSONB ? sizeOfJson(text) : (text?.length ?? 0)),
    0,
  );
}

/**
 * Sends the queries in one round trip. It fails if their rows pass `answerBytes`, not counting the largest, which may
 * have been asked for alone. The rest are then dropped as they arrive, and the caller must roll the statements back.
 */
export function sendPipelined(client: Client, configs: readonly QueryConfig[]): Promise<QueryResult[]> {
  const { stream } = client.connection;
  let [size, largest, unparsed] = [0, 0, 0];
  let columns: RowDescription["fields"] = [];
  let oversize: PipelineError | undefined;
  const giveUp = Promise.withResolvers<never>();
  const watchLength = (chunk: Uint8Array): void => {
    unparsed += chunk.length;
    if (unparsed <= LONGEST_MESSAGE) return;
    giveUp.reject(new PipelineError(-1, oversizeError()));
    stream.destroy();
  };
  stream.on("data", watchLength);
  const answers = new Promise<QueryResult[]>((resolve, reject) => {
    const results: QueryResult[] = [];
    let answered = 0;
    const queries = configs.map(
      (config, at) =>
        new Query(config, (error, result) => {
          if (error) reject(new PipelineError(at, error));
          else results[at] = result as QueryResult;
        }),
    );
    const completeOne = (): void => queries[answered++]?.handleReadyForQuery();
    // The client calls these as the answers arrive. It wraps `callback`, to end its timer.
    const pipeline = {
      callback: (error?: unknown): void => {
        if (error) reject(new PipelineError(answered, error));
        else if (oversize) reject(oversize);
        else resolve(results);
      },
      submit: (connection: Connection): void => {
        const withoutSync: Connection = Object.create(connection, { sync: { value: () => {} } });
        for (const query of queries) query.prepare(withoutSync);
        connection.sync();
      },
      handleRowDescription: (message: RowDescription): void => {
        columns = message.fields;
        queries[answered]?.handleRowDescription(message);
      },
      handleDataRow: (message: DataRow): void => {
        unparsed = 0;
        if (oversize) return;
        const added = sizeOfRow(message, columns);
        size += added;
        largest = Math.max(largest, added);
        if (size - largest > LIMITS.answerBytes || largest > LARGEST_ROW)
          oversize = new PipelineError(answered, oversizeError());
        else queries[answered]?.handleDataRow(message);
      },
      handleCommandComplete: (message: unknown): void => {
        queries[answered]?.handleCommandComplete(message);
        completeOne();
      },
      handleEmptyQuery: completeOne,
      handleError: (error: unknown): void => pipeline.callback(error),
      handleReadyForQuery: (): void => pipeline.callback(),
    };
    client.query<Submittable>(pipeline);
  });
  return Promise.race([giveUp.promise, answers]).finally(() => stream.off("data", watchLength));
}
