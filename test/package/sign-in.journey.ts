import { globSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { browserAt } from "../sign-in/browser.ts";
import { run, start } from "./terminal.ts";

test("a project made with --sign-in passes its tests, and prints a sign-in that works and each mail", async () => {
  const home = mkdtempSync(join(tmpdir(), "kindred-sign-in-"));
  onTestFinished(() => rmSync(home, { recursive: true, maxRetries: 10 }), 120_000);
  const shop = join(home, "shop");
  await run(resolve(), `npm pack --pack-destination '${home}'`);
  await run(home, `npx --yes --package='file:${globSync(join(home, "*.tgz"))[0]}' kindred init shop --sign-in`);
  await run(shop, "npm run typecheck");
  expect(await run(shop, "npm test")).toMatch(/pass 2\n.*fail 0/);

  for (const _run of ["first", "second"]) {
    const dev = await start(shop, "exec npm start");
    try {
      await expect.poll(() => dev.output).toMatch(/Password +\S+\n/);
      const [, url, email, password] = /URL +(\S+).*Email +(\S+).*Password +(\S+)/s.exec(dev.output);
      const browser = browserAt(url);
      await browser.send("sign-in/email", { email, password });
      const headers = { authorization: `Bearer ${await browser.token()}` };
      const tenants = await (await fetch(`${url}/api/v1/me/tenants`, { headers })).json();
      expect(tenants.data).toMatchObject([{ name: "Demo", roles: ["owner"] }]);
      await browser.send("request-password-reset", { email });
      await expect.poll(() => dev.output).toMatch(/Mail to demo@example.com: Reset.*\/console\?token=/s);
    } finally {
      await dev.stop();
    }
  }
});
