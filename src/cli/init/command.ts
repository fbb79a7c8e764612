import { spawnSync } from "node:child_process";
import { defineCommand } from "citty";
import { manifest, packageFolder } from "../../own-package.ts";
import { writeProject } from "./project.ts";
import { findSource } from "./source.ts";

export const initCommand = defineCommand({
  meta: { name: "init", description: "Write a new project, and install its dependencies" },
  args: {
    dir: { type: "positional", required: true, description: "Its folder. No file there is overwritten" },
    "sign-in": { type: "boolean", description: "Add members, sign-up and built-in sign-in" },
    "skip-install": { type: "boolean", description: "Only write the files" },
  },
  run: ({ args: { dir, "sign-in": hasSignIn, "skip-install": skipInstall } }) => {
    if (dir === "") throw new Error("Name the project's folder, as in kindred init shop.");
    const source = findSource(packageFolder, manifest.version);
    writeProject(dir, source, hasSignIn);
    console.log(`Wrote a project to ${dir}. It takes Kindred from ${source.spec}`);
    if (!skipInstall) install(dir);
    const quoted = /^[\w./-]+$/.test(dir) ? dir : `'${dir.replaceAll("'", "'\\''")}'`;
    console.log(["\nNext:", `cd ${quoted}`, ...(skipInstall ? ["npm install"] : []), "npm start"].join("\n  "));
  },
});

function install(cwd: string): void {
  console.log("Installing its dependencies…");
  const flags = ["--include=dev", "--include=optional", "--no-audit", "--no-fund", "--loglevel=error"];
  const { status } = spawnSync("npm", ["install", ...flags], { cwd, stdio: "inherit" });
  if (status !== 0) throw new Error(`The project is written, but npm install failed. Run it again in ${cwd}.`);
}
