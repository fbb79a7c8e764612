import assert from "node:assert/strict";
import { type Deployment, type Exchange, PLACEHOLDERS, perform, type RecordedRequest } from "../exchange.ts";

type Options = Partial<Pick<RecordedRequest, "as" | "headers"> & Pick<Exchange, "databaseOnly" | "lacks">>;

export type Recorder = ReturnType<typeof createRecorder>;

const HEADERS = ["content-type", "etag", "location", "idempotent-replayed"];

/** What a scenario talks to the release through. */
export function createRecorder(url: string, adminToken: string) {
  const deployment: Deployment = { url, adminToken, keys: {} };
  const exchanges: Exchange[] = [];
  const spent: { column: string; key: string; request: RecordedRequest; body: unknown }[] = [];
  let stage: Exchange["stage"] = "read";
  /** Every response before the last stage. An id or an instant that is not in it is new with each run. */
  let stored = "";

  async function call(request: RecordedRequest) {
    const response = await perform(deployment, request);
    assert(response.status < 500, `${request.method} ${request.path}: ${response.text}`);
    if (stage !== "write") stored += response.text;
    return response;
  }

  /** Makes a request that must succeed, and doesn't record it. */
  async function send(method: string, path: string, body?: unknown, { as = "acme", headers }: Options = {}) {
    const response = await call({ as, method, path, headers, body });
    assert(response.status < 300, `${method} ${path}: ${response.text}`);
    return response.body;
  }

  async function record(method: string, path: string, body?: unknown, options?: Options) {
    const { as = "acme", headers, databaseOnly, lacks } = options || {};
    const request = { as, method, path, headers, body };
    const response = await call(request);
    exchanges.push({ stage, databaseOnly, request, response: generalize(promisedPart(response)), lacks });
    return response.body;
  }

  /** Puts placeholders for what another run would not repeat. Cursors are opaque, so their form may change too. */
  function generalize(value: unknown) {
    let json = JSON.stringify(value).replace(/"(next|key)":"[^"]+"/g, '"$1":"<text>"');
    for (const name of ["id", "instant"])
      json = json.replace(PLACEHOLDERS[name], (found) => (stored.includes(found) ? found : `<${name}>`));
    return JSON.parse(json);
  }

  async function keep(name: string, path: string, body: object) {
    const created = await send("POST", path, { name, ...body });
    deployment.keys[name] = created.key;
    return created;
  }

  return {
    deployment,
    /** What a scenario was shown only once, other than keys. */
    secrets: {} as Record<string, string>,
    exchanges,
    spent,
    send,
    record,
    generalize,
    begin(next: Exchange["stage"]): void {
      stage = next;
    },
    newTenant: (name: string, body = {}) => keep(name, "/admin/tenants", body),
    newKey: (tenant: { id: string }, name: string, body: object) =>
      keep(name, `/admin/tenants/${tenant.id}/keys`, body),

    /** Writes with an idempotency key. `column` is where the release is expected to keep the answer. */
    async spend(column: "rows" | "results", key: string, method: string, path: string, body?: unknown, more = {}) {
      const headers = { ...more, "idempotency-key": key };
      const answer = await send(method, path, body, { headers });
      spent.push({ column, key, request: { as: "acme", method, path, headers, body }, body: answer });
      return answer;
    },

    /** Records each page of a list, so that the requests hold the release's cursors. */
    async recordPages(path: string, options?: Options): Promise<void> {
      let { next } = await record("GET", path, undefined, options);
      assert(next, `${path} has only one page.`);
      while (next) ({ next } = await record("GET", `${path}&cursor=${next}`, undefined, options));
    },
  };
}

/** Leaves out what may change: the wording of problems, and the HTML and the tags of pages. */
function promisedPart({ status, headers, body }): Exchange["response"] {
  const isPage = headers["content-type"] === "text/html";
  const names = HEADERS.filter((name) => headers[name] && !(name === "etag" && isPage));
  const kept = { status, headers: Object.fromEntries(names.map((name) => [name, headers[name]])) };
  if (isPage) return kept;
  if (status < 400) return { ...kept, body };
  const errors = body.errors?.map((error) => ({ ...error, message: "<text>" }));
  return { ...kept, body: { ...body, title: "<text>", detail: "<text>", requestId: "<text>", errors } };
}
