import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { onTestFinished, vi } from "vitest";

/**
 * An account with one Worker, for wrangler-stand-in.js. `serve` runs an uploaded version with its variables, and gives
 * its URL. `mishap` spoils the next call that it applies to.
 */
export async function mockCloudflare(serve) {
  const account = { calls: [], uploads: [], secrets: undefined, url: undefined, mishap: undefined };
  const suffers = (mishap) => {
    if (account.mishap !== mishap) return false;
    account.mishap = undefined;
    return true;
  };

  async function answer(call) {
    account.calls.push(call);
    if (call.words.includes("--dry-run")) return suffers("bad build") ? { code: 1, stderr: "Build failed" } : {};
    if (suffers("signed out")) return { code: 1, stderr: "It's necessary to set a CLOUDFLARE_API_TOKEN" };
    if (call.words[1] === "bulk") {
      Object.assign(account.secrets, call.secrets);
      return {};
    }
    if (call.words[0] === "secret") {
      if (!account.secrets) return { code: 1, stderr: '✘ [ERROR] Worker "shop" not found.\n' };
      const list = Object.keys(account.secrets).map((name) => ({ name, type: "secret_text" }));
      return { stdout: `[notice] A proxy is in use.\n${JSON.stringify(list, null, 2)}\n` };
    }
    if (call.words[0] === "deployments") {
      if (account.isSilent) return { code: 1, stderr: "fetch failed" };
      if (account.uploads.length === 0) return { code: 1, stderr: "This Worker does not exist. [code: 10007]" };
      return { stdout: JSON.stringify({ id: `deployment-${account.uploads.length}`, versions: [] }, null, 2) };
    }
    if (suffers("refused upload")) return { code: 1 };
    if (suffers("declined question")) return { output: { type: "deploy", version_id: null } };
    account.uploads.push(call);
    account.secrets = { ...account.secrets, ...call.secrets };
    const environment = call.words.find((word) => word.startsWith("--env="))?.slice("--env=".length);
    const { vars } = environment ? call.config.env[environment] : call.config;
    if (!suffers("stale version")) account.url = await serve({ ...vars, ...account.secrets });
    if (suffers("failed triggers")) return { code: 1 };
    return { output: { type: "deploy", version_id: "1", targets: ["schedule: 17 * * * *", account.url] } };
  }

  const server = createServer(async (request, response) =>
    response.end(JSON.stringify(await answer(await json(request)))),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  vi.stubEnv("MOCK_CLOUDFLARE_URL", `http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    server.close();
  });
  return account;
}
