import { execFile } from "node:child_process";
import { expect } from "vitest";

/** Runs the CLI with these variables and no others but Node's cache. */
export function kindred(words, variables) {
  const env = { NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE, ...variables };
  return new Promise((resolve) => {
    execFile(process.execPath, ["src/cli/main.ts", ...words], { env, timeout: 170_000 }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** The one line that a failed command printed. */
export function complaint({ code, stdout, stderr }) {
  expect({ code, stdout, lines: stderr.split("\n") }).toEqual({ code: 1, stdout: "", lines: [expect.any(String), ""] });
  return stderr;
}
