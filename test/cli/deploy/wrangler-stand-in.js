// Plays wrangler's remote commands against the mock of cloudflare.ts, with the output that wrangler 4 gives.
import { appendFileSync, readFileSync, statSync } from "node:fs";

const words = process.argv.slice(2);
const flag = (name) => words.find((word) => word.startsWith(`--${name}=`))?.slice(name.length + 3);
const readJson = (file) => file && JSON.parse(readFileSync(file, "utf8"));
const secretsFile = words[1] === "bulk" ? words[2] : flag("secrets-file");

const call = {
  words,
  env: process.env,
  config: readJson(flag("config")),
  secrets: readJson(secretsFile),
  secretsFile,
  secretsMode: secretsFile && statSync(secretsFile).mode & 0o777,
};
const response = await fetch(process.env.MOCK_CLOUDFLARE_URL, { method: "POST", body: JSON.stringify(call) });
const { code = 0, stdout = "", stderr = "", output } = await response.json();
process.stdout.write(stdout);
process.stderr.write(stderr);
if (output) appendFileSync(process.env.WRANGLER_OUTPUT_FILE_PATH, `${JSON.stringify(output)}\n`);
process.exitCode = code;
