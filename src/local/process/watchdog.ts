import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";

/**
 * Runs a shell script when this process dies, even by SIGKILL: the shell waits on a pipe that the kernel then closes.
 * It has a session of its own, so a signal to this process's group spares it. Returns the way to call it off.
 */
export function startWatchdog(script: string, args: readonly string[]): () => Promise<void> {
  const shell = spawn("/bin/sh", ["-c", `read _; ${script}`, "kindred-watchdog", ...args], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  const exited = once(shell, "exit");
  shell.unref();
  (shell.stdin as Socket).unref();
  return async () => {
    shell.ref();
    shell.kill("SIGKILL");
    await exited;
  };
}
