import { createClient } from "kindred-api/client";
import { expect, test } from "vitest";
import { useStack } from "../support/stack.ts";
import { newClient } from "./clients.ts";

const stack = useStack("mounted");
const NOTES = "/api/v1/desk/notes";
const losingFirstAnswer = (send, at) =>
  at === 0 ? send().then(() => Promise.reject(new TypeError("fetch failed"))) : send();

test("a route of the application's own gets the credential, and may answer with anything", async () => {
  const { client } = await newClient(stack);
  const note = await client.desk.notes.create({ text: "Tea" });
  expect(await (await client.request("GET", `/notes/${note.id}`)).json()).toEqual(note);
  expect(await (await client.request("get", "/api/status")).text()).toBe("Up");
});

test("a problem is thrown, and any other error's body is kept", async () => {
  const { client } = await newClient(stack);
  await expect(client.request("POST", NOTES, { body: { text: 1 } })).rejects.toMatchObject({
    name: "ProblemError",
    status: 422,
    errors: [{ path: "text" }],
  });
  await expect(client.request("GET", "/broken")).rejects.toMatchObject({
    code: "unexpected_response",
    problem: { status: 500, text: "Our error page" },
  });
});

test("a query, a body of JSON, text or a form, and headers in any case all arrive", async () => {
  const { client, sent } = await newClient(stack);
  const created = await client.request("POST", NOTES, { body: { text: "Tea" } });
  const [path, tag] = [created.headers.get("location"), created.headers.get("etag")];
  expect((await client.request("GET", path, { headers: { "if-none-match": tag } })).status).toBe(304);
  const headers = { "content-type": "application/merge-patch+json", "if-match": tag };
  await client.request("PATCH", path, { body: { text: "Chai" }, headers });
  expect(new Headers(sent.at(-1).headers).get("content-type")).toBe(headers["content-type"]);
  await client.request("POST", `${NOTES}/import`, { body: "text\nRice", headers: { "Content-Type": "text/csv" } });
  await client.request("POST", `${NOTES}/import`, { body: new Blob(["text\nSalt"], { type: "text/csv" }) });
  const query = { "text.in": ["Chai", "Rice", "Salt", "a,b"], cursor: undefined };
  const { data } = await (await client.request("GET", `${NOTES}?sort=-text`, { query })).json();
  expect(data.map(({ text }) => text)).toEqual(["Salt", "Rice", "Chai"]);

  const body = new FormData();
  await client.request("POST", "/anywhere", { body });
  expect(sent.at(-1).body).toBe(body);
});

test("a read whose answer was lost is repeated", async () => {
  const { client } = await newClient(stack, { between: losingFirstAnswer });
  expect(await (await client.request("GET", "/api/status")).text()).toBe("Up");
});

test.each([
  [undefined, "fetch failed", 1],
  ["once", 201, 2],
])("a write with the key %s whose answer was lost gives %s, and is stored once", async (key, outcome, attempts) => {
  const { client, sent } = await newClient(stack, { between: losingFirstAnswer });
  const answer = await client.request("POST", NOTES, { body: { text: "Tea" }, idempotencyKey: key }).catch((e) => e);
  expect([answer.status ?? answer.message, sent.length]).toEqual([outcome, attempts]);
  expect(await client.desk.notes.count()).toBe(1);
});

function recordingClient(token = "secret") {
  const urls = [];
  const record = (url) => urls.push(url) && Response.json({ data: [] });
  return { urls, client: createClient({ url: "", token, fetch: record }) };
}

test.each(["reports", "https://other.invalid/", "//other.invalid", "/\\other.invalid", "/\t/other.invalid"])(
  "%j is no path, so nothing is sent",
  async (path) => {
    const { client, urls } = recordingClient();
    await expect(client.request("GET", path)).rejects.toThrow('must start with one "/"');
    expect(urls).toEqual([]);
  },
);

test("a token that no header can hold is refused at once, and not quoted", async () => {
  const { client, urls } = recordingClient("open\nsesame");
  const { code, message } = await client.desk.notes.findMany().catch((error) => error);
  expect([code, message.includes("sesame"), urls]).toEqual(["unauthenticated", false, []]);
});

test("a domain named request has its collections beside the method", async () => {
  const { client, urls } = recordingClient();
  await client.request.tickets.findMany();
  await client.request.arguments.findMany();
  await client.request("GET", "/reports");
  expect(urls).toEqual(["/api/v1/request/tickets", "/api/v1/request/arguments", "/reports"]);
});
