import { createClient } from "kindred-api/client";
import { startTestStack } from "kindred-api/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import type api from "../../src/app/worker.ts";
import { processTree } from "../support/dev-command.ts";

const stackProcesses = () => processTree(process.pid).filter(({ command }) => /workerd|bin\/postgres/.test(command));

test("a test stack has a database of its own, takes variables, and leaves no process", async () => {
  vi.stubEnv("DATABASE_URL", "not to be used");
  onTestFinished(() => void vi.unstubAllEnvs());
  const stack = await startTestStack({
    signIn: true,
    variables: { CORS_ORIGINS: "https://it's.example,https://$shop.example" },
  });
  onTestFinished(stack.stop);

  const [acme, globex] = [await stack.createTenant("acme"), await stack.createTenant("globex")];
  const { id } = await createClient<typeof api>(acme).go.clubs.create({ name: "Tengen" });
  const found = await acme.fetch(`/api/v1/go/clubs/${id}`, { headers: { Origin: "https://$shop.example" } });
  expect(await found.json()).toMatchObject({ name: "Tengen" });
  expect(found.headers.get("access-control-allow-origin")).toBe("https://$shop.example");
  expect((await globex.fetch(`/api/v1/go/clubs/${id}`)).status).toBe(404);

  const whoIs = (caller) => createClient<typeof api>(caller).me.get();
  expect(await whoIs(await acme.as({ role: "clerk" }))).toMatchObject({ tenant: { id: acme.id }, role: "clerk" });
  expect(await whoIs(await globex.as({ claims: { sub: "ann", permissions: ["go:read"] } }))).toMatchObject({
    tenant: { id: globex.id },
    actor: "ann",
    scopes: ["go:read"],
  });

  const endRefusal = await stack.refuse("quota");
  expect(await (await acme.fetch("/api/v1/go/clubs")).json()).toMatchObject({ detail: expect.stringMatching(/quota/) });
  await endRefusal();
  expect((await acme.fetch("/api/v1/go/clubs")).status).toBe(200);
  await expect(stack.refuse("flood")).rejects.toThrow("The refusals are: quota");

  expect(stackProcesses()).not.toEqual([]);
  await stack.stop();
  expect(stackProcesses()).toEqual([]);
}, 180_000);

test("a start that fails says why, and leaves no process", async () => {
  await expect(startTestStack({ migrations: "nowhere" })).rejects.toThrow("There are no migrations in nowhere");
  expect(stackProcesses()).toEqual([]);
});
