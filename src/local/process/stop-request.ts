const parentCheckMs = 250;

/** Settles when this process is asked to stop. Further signals are absorbed, so they cannot cut the shutdown short. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
    // A closed terminal or pipe makes writes fail.
    for (const stream of [process.stdout, process.stderr]) stream.on("error", () => resolve());

    // npm passes SIGINT and SIGTERM on to its script, but on SIGHUP or SIGKILL it dies alone.
    if (process.env.npm_lifecycle_event === undefined) return;
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && resolve(), parentCheckMs).unref();
  });
}
