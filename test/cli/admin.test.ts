import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { apiUrl } from "../../src/cli/api-client.ts";
import { loadSecrets } from "../../src/local/secrets.ts";
import { unusedId, writingNothing } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { complaint, kindred } from "./kindred.ts";

const stack = useStack("guarded");
let dataFolder;
beforeEach(() => {
  dataFolder = mkdtempSync(join(tmpdir(), "kindred-cli-"));
  return () => rmSync(dataFolder, { recursive: true });
});

const run = (words, env = {}) =>
  kindred(words, {
    ADMIN_TOKEN: stack.adminToken,
    PORT: new URL(stack.url).port,
    KINDRED_DATA_DIR: dataFolder,
    ...env,
  });

async function printed(...words) {
  const { code, stdout, stderr } = await run(words);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return stdout.startsWith("{") || stdout.startsWith("[") ? JSON.parse(stdout) : stdout;
}

const statusWith = async (key) => (await clientOf(`${stack.url}/api/v1`, key).get("/desk/projects")).status;

test("a tenant is created, listed, changed, suspended, resumed and erased", async () => {
  const { key, ...acme } = await printed("tenant", "create", "Acme Ltd", "--organization", "org_cli");
  expect(acme).toMatchObject({ name: "Acme Ltd", organizationId: "org_cli", suspended: false });
  expect(await printed("tenant", "list")).toContainEqual(acme);

  await printed("tenant", "update", acme.id, "--name=007", "--organization=");
  expect(await printed("tenant", "show", acme.id)).toEqual({ ...acme, name: "007", organizationId: null });

  await printed("tenant", "suspend", acme.id);
  expect(await statusWith(key)).toBe(403);
  await printed("tenant", "resume", acme.id);
  expect(complaint(await run(["tenant", "erase", acme.id]))).toMatch(/"007".*--yes/);
  expect(await statusWith(key)).toBe(200);

  await printed("tenant", "erase", acme.id, "--yes");
  expect(await statusWith(key)).toBe(401);
});

test("a key is created, listed with all the others and no secret, and revoked", async () => {
  const acme = await newTenant(stack, "acme");
  const { id: group } = await acme.create("/desk/projects", { name: "Launch" });
  await Promise.all(Array.from({ length: 55 }, () => newKey(stack, acme, ["*"])));
  const options = ["--scopes", "desk:read,desk.tasks:write", "--group", group, "--expires", "2100-01-01T00:00:00Z"];
  const { key, ...made } = await printed("key", "create", acme.id, "--name", "CI", ...options);
  expect(made).toMatchObject({
    scopes: ["desk:read", "desk.tasks:write"],
    group,
    expiresAt: "2100-01-01T00:00:00.000Z",
  });

  const listed = await printed("key", "list", acme.id);
  expect([listed.length, listed.at(-1)]).toEqual([57, made]);
  expect(await statusWith(key)).toBe(200);
  await printed("key", "revoke", acme.id, made.id);
  expect(await statusWith(key)).toBe(401);
});

test.each([
  ["key create $ --name CI --scopes * --expire 2100-01-01T00:00:00Z", /"expire".*"expires"/],
  ["key create $ --name CI --scopes * --expires", /--expires needs a value/],
  ["key create $ --name CI --scopes * --group=", /group.*422/],
  ["key create $ --name CI --scopes desk:read --scopes *", /--scopes is given twice/],
  ["key create $ --name CI --scopes desk:raed", /"desk:read".*422/],
  ["key create $ --name CI", /--scopes/],
  ["key revoke $ ..", /Give an id/],
  ["tenant erase $ --yes=no", /--yes takes no value/],
  ["tenant --yes erase $", /before any option/],
  ["tenant update $ --name Acme Ltd", /too many arguments/],
  ["tenant update $", /--name/],
  ["tenant suspend $ --token secret", /option "token"/],
  ["tenant susped $", /"suspend"/],
  [`tenant show ${unusedId("ten")}`, /no tenant.*404/],
])("`%s` is refused in one line, and changes nothing", async (line, reason) => {
  const acme = await newTenant(stack, "acme");
  const words = line.replace("$", acme.id).split(" ");
  expect(complaint(await writingNothing(stack, acme, () => run(words)))).toMatch(reason);
  expect(await operatorOf(stack).read(`/tenants/${acme.id}`)).toMatchObject({ name: "acme", suspended: false });
});

test("without ADMIN_TOKEN, the token is the data folder's", async () => {
  const unset = { ADMIN_TOKEN: undefined };
  expect(complaint(await run(["tenant", "list"], unset))).toContain("Set ADMIN_TOKEN");
  expect(readdirSync(dataFolder)).toEqual([]);

  const { url } = await stack.startWorker({ ADMIN_TOKEN: loadSecrets(dataFolder).adminToken });
  expect(await run(["tenant", "list", "--url", `${url}/`], unset)).toMatchObject({ code: 0, stderr: "" });
  expect(complaint(await run(["tenant", "list", "--url", url]))).toContain("401");
});

test("a token that no header can hold is not shown", async () => {
  expect(complaint(await run(["tenant", "list"], { ADMIN_TOKEN: "open\nsesame" }))).not.toContain("sesame");
});

test.each(["http://api.invalid", "api.invalid", "https://user:secret@api.invalid", "https://api.invalid/?a", ""])(
  "%j is no URL to send a token to",
  (url) => expect(() => apiUrl(url)).toThrow("--url"),
);

test("a server that is not Kindred, or doesn't answer, is named", async () => {
  const server = createServer((request, response) =>
    request.url.startsWith("/mute") ? response.destroy() : response.end("<html>"),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  expect(complaint(await run(["tenant", "list", "--url", url]))).toContain("not as a Kindred API");
  expect(complaint(await run(["tenant", "list", "--url", `${url}/mute`]))).toContain(`No answer from ${url}`);
});
