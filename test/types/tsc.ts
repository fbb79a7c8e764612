import { spawnSync } from "node:child_process";

/** Type-checks the project of a folder. */
export function tsc(folder) {
  const args = ["node_modules/typescript/bin/tsc", "--project", folder, "--pretty", "false"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 170_000 });
  return { status, output: `${stdout}${stderr}` };
}
