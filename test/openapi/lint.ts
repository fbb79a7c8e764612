import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const OFFLINE = { REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" };

/** The errors that `redocly lint` finds with its recommended rules. */
export function lintErrors(documents) {
  const folder = mkdtempSync(join(tmpdir(), "kindred-lint-"));
  try {
    const files = documents.map((document, at) => {
      writeFileSync(join(folder, `${at}.json`), JSON.stringify(document));
      return `${at}.json`;
    });
    const cli = resolve("node_modules/@redocly/cli/bin/cli.js");
    const args = [cli, "lint", "--extends=recommended", "--format=stylish", "--max-problems=20", ...files];
    const options = { cwd: folder, env: { ...process.env, ...OFFLINE, NO_COLOR: "1" }, timeout: 170_000 };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
    const errors = String(stdout)
      .split("\n")
      .filter((line) => / error /.test(line));
    return status === 0 || errors.length > 0 ? errors : [`redocly ended with ${status}: ${stderr}`];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
