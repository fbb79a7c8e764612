import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { club } from "../../src/app/schema.ts";
import api from "../../src/app/worker.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { keyOf } from "../http/outcomes.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { redeployable } from "./deployments.ts";
import { listen, runCron, startReceiver } from "./receiver.ts";

const stack = useStack("roster");
const reference = useStack();
let acme, site;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  site = await acme.create("/plan/sites", {});
});

const addShift = (client, name) => client.create("/plan/shifts", { parentId: site.id, name });
const handled = async () => (await acme.list("/plan/receipts")).map(({ call }) => JSON.parse(call).changes.name.to);

test("subscribers that are off don't run, webhooks do, and turning them on gives them nothing of the meantime", async () => {
  const [deploy, receiver] = [redeployable(stack, acme), await startReceiver()];
  await addShift(await deploy(), "Before");
  await expect.poll(handled).toEqual(["Before"]);

  const off = await deploy({ SUBSCRIBERS: "off" });
  await off.create("/webhooks", { url: receiver.url, events: ["plan.shift.*"] });
  await addShift(off, "While off");
  await runCron(off);
  await receiver.until(1);

  const on = await deploy({ SUBSCRIBERS: "on" });
  await runCron(on);
  await addShift(on, "After");
  await expect.poll(handled).toEqual(["Before", "After"]);
});

test("a Worker on a branch of another's database starts its subscribers with its own first write", async () => {
  await addShift(acme, "In production");
  await expect.poll(handled).toEqual(["In production"]);
  // Every Miniflare gives its objects the same ids, where two hosted Workers don't.
  await queryOnce(stack.ownerUrl, "update kindred.listeners set deployment = 'production' where tenant_id = $1", [
    keyOf(acme.id),
  ]);
  await addShift(await redeployable(stack, acme)(), "In the preview");
  await expect.poll(handled).toEqual(["In production", "In the preview"]);
});

test.each([
  ["SUBSCRIBERS", "false"],
  ["EVENTS_LOCATION", "frankfurt"],
])("/health refuses %s = %s", async (name, value) => {
  const { body } = await clientOf((await stack.startWorker({ [name]: value })).url).get("/health");
  expect(body).toMatchObject({ code: "misconfigured", detail: expect.stringContaining(name) });
});

test("a webhook to this machine needs the local stack, whatever the database's address", async () => {
  const [hosted, { url }] = [await stack.startWorker({ KINDRED_LOCAL_STACK: undefined }), await startReceiver()];
  const { body } = await clientOf(`${hosted.url}/api/v1`, acme.key).post("/webhooks", { url, events: ["*"] });
  expect(body).toMatchObject({ status: 422, errors: [{ path: "url" }] });
});

test.each([
  ["is not called again if it is overloaded", { overloaded: true }, 1],
  ["is called again after another error", { retryable: true }, 4],
])("an object is given the location, and %s", async (_case, traits, calls) => {
  const globex = await newTenant(reference, "globex");
  await listen(globex);
  const fetch = () => Promise.reject(Object.assign(new Error("It failed."), traits));
  const [getByName, log] = [vi.fn(() => ({ fetch })), vi.spyOn(console, "error").mockImplementation(() => {})];
  onTestFinished(() => log.mockRestore());
  const env = { ...reference.env, EVENTS: { getByName }, EVENTS_LOCATION: "weur" };
  await api.store(env, globex.id).repo(club).create({ name: "Tengen" });
  expect(getByName.mock.calls.map(([, options]) => options)).toEqual(Array(calls).fill({ locationHint: "weur" }));
});
