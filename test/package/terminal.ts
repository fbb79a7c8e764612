import { once } from "node:events";
import { startChild } from "../../src/local/process/child.ts";

/** What a user's shell would have: the machine's own Node, and nothing of this checkout or of the running npm. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_)|npm_config_(local_prefix|omit_lock)|NODE_(ENV|PATH)$|VITEST|KINDRED_|DATABASE_URL|ADMIN_TOKEN)/.test(
          name,
        ),
    ),
  ),
  PATH: process.env.PATH.replace(/[^:]*\/node_modules\/\.bin:/g, ""),
  npm_config_prefer_offline: "true",
  PORT: "0",
  NO_COLOR: "1",
};

/** Starts a shell command. `output` grows as it prints. */
export async function start(cwd, command) {
  const child = await startChild("/bin/sh", ["-c", command], { cwd, env: USER_ENV, stdio: ["ignore", "pipe", "pipe"] });
  const running = { output: "", stop: child.stop, ended: once(child.process, "close").then(([code]) => code) };
  for (const stream of [child.process.stdout, child.process.stderr]) {
    stream.on("data", (chunk) => {
      running.output += chunk;
    });
  }
  return running;
}

/** Runs a shell command, which must end with that code, and gives what it printed. */
export async function run(cwd, command, expectedCode = 0) {
  const running = await start(cwd, command);
  const code = await running.ended;
  if (code !== expectedCode) throw new Error(`${command} ended with ${code}:\n${running.output}`);
  return running.output;
}
