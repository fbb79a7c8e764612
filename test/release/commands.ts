import { kindred } from "./project.ts";

export interface Parameter {
  readonly takesValue?: boolean;
  readonly required: boolean;
  readonly default?: string;
}

export interface Command {
  readonly subcommands: string[];
  readonly positionals: Parameter[];
  readonly flags: Record<string, Parameter>;
}

/** What `kindred {name} --help` says. The CLI refuses any flag that its help doesn't list. */
export async function describeCommand(checkout: string, name: string): Promise<Command> {
  const help = await kindred(checkout, [...name.split(" ").filter(Boolean), "--help"]);
  const rowsOf = (heading: string): string[] =>
    new RegExp(`^${heading}\\n\\n((?:.+\\n)+)`, "m")
      .exec(help)?.[1]
      .trim()
      .split(/\s*\n\s*/) ?? [];
  const parameter = (row: string): Parameter => ({
    required: row.includes("(Required)"),
    default: /\(Default: (.*)\)/.exec(row)?.[1],
  });
  const flags = rowsOf("OPTIONS").flatMap((row) => {
    const [spellings] = row.split(/\s{2,}/);
    const flag = { takesValue: spellings.includes("="), ...parameter(row) };
    return spellings.split(", ").map((spelling) => [spelling.split("=")[0], flag]);
  });
  return {
    subcommands: rowsOf("COMMANDS").map((row) => row.split(" ")[0]),
    positionals: rowsOf("ARGUMENTS").map(parameter),
    flags: Object.fromEntries(flags),
  };
}
