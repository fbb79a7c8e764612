import { spawnSync } from "node:child_process";
import { chownSync, closeSync, mkdirSync, openSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Child, startChild } from "../process/child.ts";
import { installedBinaries, publicBinaries } from "./binaries.ts";

interface Account {
  readonly uid: number;
  readonly gid: number;
}

/** Runs Postgres's programs on a cluster's folder, as a user that they accept. */
export interface Launcher {
  readonly folder: string;
  /** The same folder, as the programs must name it. */
  readonly folderForPostgres: string;
  /** What the last program wrote. */
  readonly logFile: string;
  /** Makes a file of this process readable to the programs. */
  handOver(file: string): void;
  launch(program: "initdb" | "postgres", args: readonly string[]): Promise<Child>;
}

const nobody: Account = { uid: 65_534, gid: 65_534 };

/**
 * Postgres refuses to run as root, and another user may be unable to cross the folders above a checkout. Those stay
 * as they are: the binaries then run from a copy, and the data is reached through an inherited descriptor.
 */
export function createLauncher(folder: string): Launcher {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const account = process.getuid?.() === 0 ? accountFor(folder) : undefined;
  const handOver = (file: string): void => account && chownSync(file, account.uid, account.gid);
  const canReach = (path: string): boolean =>
    account === undefined || spawnSync("/bin/sh", ["-c", 'test -x "$0"', path], { ...account }).status === 0;
  handOver(folder);

  const installed = installedBinaries();
  const binaries = canReach(join(installed, "bin", "postgres")) ? installed : publicBinaries();
  const logFile = `${folder}.log`;
  return {
    folder,
    folderForPostgres: canReach(folder) ? folder : "/proc/self/fd/3",
    logFile,
    handOver,
    async launch(program: string, args: readonly string[]): Promise<Child> {
      const log = openSync(logFile, "w", 0o600);
      const inherited = openSync(folder, "r");
      try {
        return await startChild(join(binaries, "bin", program), args, {
          ...account,
          cwd: "/",
          env: { PATH: process.env.PATH, LC_ALL: "C", TZ: "UTC" },
          stdio: ["ignore", log, log, inherited],
          // Postgres's fast shutdown. On SIGTERM it would wait for its clients.
          stopSignal: "SIGINT",
        });
      } finally {
        closeSync(log);
        closeSync(inherited);
      }
    },
  };
}

/** A cluster that an ordinary user made stays that user's. */
function accountFor(folder: string): Account {
  const { uid, gid } = statSync(folder);
  return uid === 0 ? nobody : { uid, gid };
}
