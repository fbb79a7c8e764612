import { describe, expect, test, vi } from "vitest";
import { type Command, describeCommand, type Parameter } from "./commands.ts";
import { PATIENCE_MS, readJson } from "./project.ts";
import { CHECKOUT, fixture, NEWEST } from "./releases.ts";

vi.setConfig({ testTimeout: PATIENCE_MS, hookTimeout: PATIENCE_MS });

const parametersOf = ({ positionals, flags }: Command): Record<string, Parameter> => ({
  ...Object.fromEntries(positionals.map((positional, at) => [`argument ${at + 1}`, positional])),
  ...flags,
});

describe(`the CLI of ${NEWEST}`, () => {
  const commands = Object.entries<Command>(readJson(fixture(NEWEST, "recorded/commands.json")));

  test.concurrent.each(commands)("`kindred %s` takes what it took, and requires no more", async (name, command) => {
    const today = await describeCommand(CHECKOUT, name);
    const [then, now] = [parametersOf(command), parametersOf(today)];
    const kept = Object.entries(then).map(([parameter, { required: _, ...meaning }]) => [parameter, meaning]);
    expect(today.subcommands).toEqual([]);
    expect(now).toMatchObject(Object.fromEntries(kept));
    expect(Object.keys(now).filter((parameter) => now[parameter].required && !then[parameter]?.required)).toEqual([]);
  });
});
