import { once } from "node:events";
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import type { Mail } from "../../http/mail.ts";
import { startChild } from "../process/child.ts";
import { offlineEnvironment, wranglerScript } from "./invocation.ts";
import { mailIn, showMail } from "./printed-mail.ts";

export interface DevServerOptions {
  readonly port: number;
  readonly basePath: string;
  readonly dataFolder: string;
  readonly variables: Readonly<Record<string, string>>;
  /** With `false`, the start doesn't wait for the Worker to reach a database. */
  readonly hasDatabase?: boolean;
  readonly onMail?: ((mail: Mail) => void) | undefined;
}

export interface DevServer {
  readonly exited: Promise<unknown>;
  /** Shows the request log and the Worker's own output from now on. Errors and warnings show from the start. */
  showOutput(): void;
  stop(): Promise<void>;
}

/** Wrangler ran, but the Worker didn't come to serve. A change to the application may mend that. */
export class WorkerStartError extends Error {}

export const VARIABLES_FILE = ".dev.vars";

const startTimeoutMs = 120_000;
const healthAttempts = 10;

/** Starts `wrangler dev` on loopback, and waits until the Worker reaches its database. */
export async function startDevServer(options: DevServerOptions): Promise<DevServer> {
  const { port, basePath, dataFolder, variables, hasDatabase = true } = options;
  const folder = join(dataFolder, "wrangler");
  const variablesFile = join(dataFolder, "worker.env");
  const lines = Object.entries(variables).map(([name, value]) => variableLine(name, value));
  await writeFile(variablesFile, lines.join(""), { mode: 0o600 });

  const flags = [
    "--local",
    "--ip=127.0.0.1",
    `--port=${port}`,
    "--inspector-ip=127.0.0.1",
    "--inspector-port=0",
    `--persist-to=${join(folder, "state")}`,
    "--show-interactive-dev-session=false",
    // Naming a file turns off wrangler's own reading of .dev.vars. The later file wins.
    ...(existsSync(VARIABLES_FILE) ? [`--env-file=${VARIABLES_FILE}`] : []),
    `--env-file=${variablesFile}`,
  ];
  const wrangler = await startChild(process.execPath, [wranglerScript(), "dev", ...flags], {
    env: {
      ...offlineEnvironment(folder),
      // The Worker must never be handed the owner's URL.
      DATABASE_URL: undefined,
      CLOUDFLARE_LOAD_DEV_VARS_FROM_DOT_ENV: "true",
    },
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  let isShown = false;
  createInterface({ input: wrangler.process.stdout as NodeJS.ReadableStream }).on("line", (line) => {
    const mail = mailIn(line);
    if (mail) options.onMail?.(mail);
    if (isShown) console.log(mail ? showMail(mail) : line);
  });
  const showOutput = (): void => {
    isShown = true;
  };
  const buildFailure = Promise.withResolvers<string>();
  wrangler.process.stderr?.on("data", (chunk: Buffer) => {
    process.stderr.write(chunk);
    // After a build that fails, wrangler neither serves nor exits.
    if (chunk.includes("Build failed")) buildFailure.resolve("The Worker can't be built.");
  });

  const url = `http://127.0.0.1:${port}${basePath}`;
  const failure = await Promise.race([
    // Wrangler's one message says that it listens, so whatever answers on the port is this Worker.
    once(wrangler.process, "message").then(() => (hasDatabase ? findHealthFailure(url) : undefined)),
    wrangler.exited.then(() => "wrangler dev stopped before it was ready."),
    buildFailure.promise,
    sleep(startTimeoutMs, `wrangler dev did not get ready. Its log is in ${join(folder, "logs")}.`, { ref: false }),
  ]);
  const stop = (): Promise<void> => wrangler.stop();
  if (failure === undefined) return { exited: wrangler.exited, showOutput, stop };
  await stop();
  throw new WorkerStartError(failure);
}

/** The format has no escape for a quote, so a value goes between quotes that it doesn't hold. */
function variableLine(name: string, value: string): string {
  const quote = ["'", "`"].find((mark) => !value.includes(mark));
  if (!quote) throw new Error(`The variable ${name} holds both ' and \`, which wrangler can't be given.`);
  return `${name}=${quote}${value.replaceAll("$", "\\$")}${quote}\n`;
}

async function findHealthFailure(url: string): Promise<string | undefined> {
  let answer = "";
  for (let attempt = 0; attempt < healthAttempts; attempt++) {
    try {
      const response = await fetch(`${url}/health`);
      if (response.status === 404) return `There is no ${url}/health. If the API is mounted, give its base path.`;
      answer = `${response.status} ${(await response.text()).slice(0, 500)}`;
      if (response.ok) return undefined;
    } catch (error) {
      answer = String(error);
    }
    await sleep(300);
  }
  return `The Worker started, but ${url}/health answers ${answer}`;
}
