import {
  Client,
  type Connection,
  type QueryConfig,
  type QueryResult,
  type Submittable,
} from "@neondatabase/serverless";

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

/** Sends the queries in one round trip. */
export function sendPipelined(client: Client, configs: readonly QueryConfig[]): Promise<QueryResult[]> {
  return new Promise((resolve, reject) => {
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
      callback: (error?: unknown): void => (error ? reject(new PipelineError(answered, error)) : resolve(results)),
      submit: (connection: Connection): void => {
        const withoutSync: Connection = Object.create(connection, { sync: { value: () => {} } });
        for (const query of queries) query.prepare(withoutSync);
        connection.sync();
      },
      handleRowDescription: (message: unknown): void => queries[answered]?.handleRowDescription(message),
      handleDataRow: (message: unknown): void => queries[answered]?.handleDataRow(message),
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
}
