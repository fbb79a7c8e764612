import { Agent, request } from "node:http";

export interface Call {
  readonly method?: "POST" | "PUT" | "PATCH";
  readonly url: string;
  /** Null for an anonymous caller. */
  readonly key: string | null;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: unknown;
}

/** Gives a contender's nth request. */
export type Caller = (n: number) => Call;

export const CONNECTIONS = 16;

// Idle connections are closed here before workerd closes them under a request.
const agent = new Agent({ keepAlive: true, timeout: 2_000 });

/** Gives the answer's text. Any failure ends the benchmark, so that no error is ever timed as an answer. */
export function send({ method, url, key, body, headers: more }: Call): Promise<string> {
  const headers = {
    ...(key !== null && { authorization: `Bearer ${key}` }),
    ...(method && { "content-type": "application/json" }),
    ...more,
  };
  return new Promise((resolve, reject) => {
    const sent = request(url, { agent, method, headers, timeout: 60_000 }, (response) => {
      const chunks: Buffer[] = [];
      response.on("data", (chunk) => chunks.push(chunk));
      response.on("end", () => {
        const text = Buffer.concat(chunks).toString();
        if (Number(response.statusCode) < 300) resolve(text);
        else reject(new Error(`${method ?? "GET"} ${url} answered ${response.statusCode}: ${text}`));
      });
    });
    sent.on("timeout", () => sent.destroy(new Error(`${url} did not answer.`)));
    sent.on("error", reject).end(JSON.stringify(body));
  });
}

/** Sends `count` requests over `CONNECTIONS` connections, and gives requests a second. */
export async function throughput(caller: Caller, count: number): Promise<number> {
  let sent = 0;
  const start = performance.now();
  const connection = async (): Promise<void> => {
    while (sent < count) await send(caller(sent++));
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return (1_000 * count) / (performance.now() - start);
}

/** Sends `count` requests one after the other, and gives their median in milliseconds. */
export function latency(caller: Caller, count: number): Promise<number> {
  return medianTime((n) => send(caller(n)), count);
}

export async function medianTime(attempt: (n: number) => Promise<unknown>, count: number): Promise<number> {
  const times: number[] = [];
  for (let n = 0; n < count; n++) {
    const start = performance.now();
    await attempt(n);
    times.push(performance.now() - start);
  }
  return median(times);
}

/** Measures each entrant `runs` times, in turns that start with another one each time, and gives their medians. */
export async function interleave<Entrant>(
  entrants: readonly Entrant[],
  runs: number,
  measure: (entrant: Entrant, run: number) => Promise<number>,
): Promise<number[]> {
  const results = entrants.map((): number[] => []);
  for (let run = 0; run < runs; run++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const at = (run + turn) % entrants.length;
      results[at]?.push(await measure(entrants[at] as Entrant, run));
    }
  }
  return results.map(median);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}
