import { exec } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, readFile, rm, stat, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { saveDeployment } from "../../src/local/postgres/deployments.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { createDatabase } from "../support/database.ts";
import { cli, npmStart, processTree, runDev, survivorsOf } from "../support/dev-command.ts";

const scratch = await mkdtemp(join(tmpdir(), "kindred-test-"));
afterAll(() => rm(scratch, { recursive: true, maxRetries: 10 }));

async function list(url: string, key: string): Promise<unknown[]> {
  const response = await fetch(url, { headers: { authorization: `Bearer ${key}` } });
  expect(response.status).toBe(200);
  return ((await response.json()) as { data: unknown[] }).data;
}

test("a stack serves demo data, keeps it through Ctrl-C and crashes, and leaves no process", async () => {
  const KINDRED_DATA_DIR = join(scratch, "my data");
  const first = await runDev(npmStart, { KINDRED_DATA_DIR });
  const printed = await first.ready();
  const { url, key, adminToken, curl } = printed;
  const settings = { KINDRED_DATA_DIR, PORT: new URL(url).port };

  expect(printed.listen).toBe(`listen --url ${url}`);
  const shown = JSON.parse((await promisify(exec)(curl)).stdout);
  expect(shown.data).toMatchObject(Array(3).fill({ shipCountry: "Germany", status: "draft" }));
  for (const kind of ["go/clubs", "go/players", "sales/customers", "sales/products", "sales/items", "sales/packages"]) {
    expect(await list(`${url}/api/v1/${kind}?limit=5`, key)).toHaveLength(5);
  }
  const orders = await list(`${url}/api/v1/sales/orders`, key);
  for (const file of ["secrets.json", "worker.env"]) {
    expect((await stat(join(KINDRED_DATA_DIR, file))).mode & 0o777).toBe(0o600);
  }

  const rival = await runDev(cli, { KINDRED_DATA_DIR });
  expect(await rival.ended).toEqual({ code: 1, stderr: expect.stringMatching(/^Another stack is running on .+\n$/) });

  const interrupted = processTree(first.pid);
  expect(JSON.stringify(interrupted)).toContain("workerd");
  expect(JSON.stringify(interrupted)).not.toContain(adminToken);
  process.kill(-first.pid, "SIGINT");
  await first.ended;
  await expect.poll(() => survivorsOf(interrupted)).toEqual([]);

  const second = await runDev(cli, settings);
  expect(await second.ready()).toEqual(printed);
  const crashed = processTree(second.pid);
  // Children die first, so nothing shuts down cleanly. The watchdog that removes copied binaries is spared.
  const doomed = crashed.filter(({ command }) => !command.includes("rm -rf")).reverse();
  await promisify(exec)(`kill -9 ${doomed.map(({ pid }) => pid).join(" ")} || true`);

  const third = await runDev(cli, settings);
  expect(await third.ready()).toEqual(printed);
  expect(await list(`${url}/api/v1/sales/orders`, key)).toEqual(orders);
  const orphaned = processTree(third.pid);
  process.kill(third.pid, "SIGKILL");
  await expect.poll(() => survivorsOf([...crashed, ...orphaned])).toEqual([]);
}, 180_000);

test("on a database of the user's own, a demo tenant whose filling was cut short is replaced", async () => {
  const settings = {
    KINDRED_DATA_DIR: join(scratch, "own"),
    DATABASE_URL: await createDatabase(),
    ADMIN_TOKEN: 'a-token-with-$HOME-and-#-and-"-in-it',
  };
  const crashingDemo = join(scratch, "crashing-demo.mjs");
  await writeFile(
    crashingDemo,
    `export async function fill(create) {
      await create("/api/v1/go/clubs", [{ name: "Half done" }]);
      process.kill(process.pid, "SIGKILL");
    }`,
  );
  expect((await (await runDev(cli.with(-1, crashingDemo), settings)).ended).code).toBeNull();

  const run = await runDev(cli, settings);
  const { url, key, adminToken } = await run.ready();
  expect(adminToken).toBe(settings.ADMIN_TOKEN);
  expect(await list(`${url}/api/v1/go/clubs`, key)).toMatchObject(
    Array(8).fill({ name: expect.stringMatching(/Go Club$/) }),
  );

  const { role } = JSON.parse(await readFile(join(settings.KINDRED_DATA_DIR, "secrets.json"), "utf8"));
  const connected = "select usename from pg_stat_activity where datname = current_database()";
  expect(await queryOnce(settings.DATABASE_URL, connected)).toContainEqual({ usename: role.name });
  process.kill(run.pid, "SIGHUP");
  expect((await run.ended).code).toBe(0);
}, 120_000);

test("with --remote, a deployed Worker's database is served with its subscribers off", async () => {
  const settings = { KINDRED_DATA_DIR: join(scratch, "remote"), DATABASE_URL: await createDatabase() };
  await migrate({
    ownerUrl: settings.DATABASE_URL,
    folder: "drizzle",
    role: { name: `worker-${randomUUID()}`, password: randomUUID() },
  });
  await saveDeployment(settings.DATABASE_URL, { worker: "shop", database: "ep-1.neon.tech/shop", subscribers: true });
  await (await runDev([...cli, "--remote"], settings)).ready();
  expect(await readFile(join(settings.KINDRED_DATA_DIR, "worker.env"), "utf8")).toContain("SUBSCRIBERS='off'");
}, 120_000);

test("a signal during start-up leaves no process", async () => {
  const run = await runDev(cli, { KINDRED_DATA_DIR: join(scratch, "interrupted") });
  await expect.poll(() => JSON.stringify(processTree(run.pid))).toMatch(/bin\/(initdb|postgres) -[-D](?!version)/);
  const started = processTree(run.pid);
  process.kill(run.pid, "SIGTERM");
  expect(await run.ended).toEqual({ code: 0, stderr: "" });
  await expect.poll(() => survivorsOf(started)).toEqual([]);
});

test("a taken port is refused in one line", async () => {
  const squatter = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void squatter.close());
  await once(squatter, "listening");
  const { port } = squatter.address() as AddressInfo;
  const run = await runDev(cli, { KINDRED_DATA_DIR: join(scratch, "refused"), PORT: String(port) });
  expect(await run.ended).toEqual({
    code: 1,
    stderr: `Port ${port} is in use. Stop what holds it, or set PORT to another.\n`,
  });
});

test.each([
  ["PORT", "80a"],
  ["PORT", "65536"],
  ["KINDRED_DB_DELAY_MS", "-1"],
  ["DATABASE_URL", "mysql://owner:hunter2@127.0.0.1/shop"],
  ["ADMIN_TOKEN", "hunter2 hunter2"],
])("%s=%s is refused in one line that gives no secret away", async (name, value) => {
  const { code, stderr } = await (await runDev(cli, { KINDRED_DATA_DIR: join(scratch, "refused"), [name]: value }))
    .ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(new RegExp(`^${name} .+\n$`));
  expect(stderr).not.toContain("hunter2");
});
