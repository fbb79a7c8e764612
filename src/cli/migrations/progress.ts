/** Such as "Waiting until the new Worker is live:", with a line for each step. Empty if there are none. */
export function listSteps(heading: string, descriptions: readonly string[]): string[] {
  const lines = descriptions.map((text) => `  - ${text.charAt(0).toUpperCase()}${text.slice(1)}.`);
  return lines.length > 0 ? [[heading, ...lines].join("\n")] : [];
}

/** Prints at most a line a second, and so nothing for a run that is quick. */
export function progressPrinter(print: (line: string) => void = console.log): (line: string) => void {
  let printedAt = Date.now();
  return (line) => {
    if (Date.now() - printedAt < 1_000) return;
    printedAt = Date.now();
    print(line);
  };
}
