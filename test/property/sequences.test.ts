import { expect, test } from "vitest";
import { useStack } from "../support/stack.ts";
import { coveringSeeds, REQUIRED_OUTCOMES, reachedBy } from "./generate/coverage.ts";
import { generateSequence } from "./generate/sequence.ts";
import { checkSequence, describeFailure, shrinkFailure } from "./run/check.ts";
import { useDeployment } from "./run/deployment.ts";

// Random sequences of requests, each played in several ways and compared with the rules in model/.
//
//   SEQUENCES=10000 SEED=1 npm test -- test/property
//
// plays those of the seeds 1 to 10,000, each in all four ways. WAYS=1 plays each in one, at a quarter of the cost.
// Without SEQUENCES it plays a few that together reach every outcome which the commands list: those that reach the most
// in all four ways, and the rest in one each, unless WAYS=4.
//
// commands/commands.ts says how to add a command. A new field or kind goes in test/support/models/planner and model/kinds.ts.

const SEED = Number(process.env.SEED ?? 1);
const SEQUENCES = Number(process.env.SEQUENCES ?? 0);
const IN_EVERY_WAY = 8;
const AT_ONCE = 4;
const MOST_FAULTS = 20;
const SHRINK_MS = 30_000;

const deployment = useDeployment(useStack("planner"));
const seeds = SEQUENCES ? Array.from({ length: SEQUENCES }, (_, at) => SEED + at) : await coveringSeeds(SEED);

const wayCountOf = (seed) => Number(process.env.WAYS ?? (SEQUENCES || seeds.indexOf(seed) < IN_EVERY_WAY ? 4 : 1));

test.skipIf(SEQUENCES > 0)("the sequences reach each command's success, refusals and effects", async () => {
  const sequences = await Promise.all(seeds.map(generateSequence));
  const reached = new Set(sequences.flatMap(reachedBy));
  expect(REQUIRED_OUTCOMES.filter((outcome) => !reached.has(outcome))).toEqual([]);
});

test("a seed always gives the same sequence", async () => {
  expect(await generateSequence(SEED)).toEqual(await generateSequence(SEED));
  expect(await generateSequence(SEED)).not.toEqual(await generateSequence(SEED + 1));
});

test(
  "answers, rows and history agree with the model: plainly, with hooks, with idempotency keys and as batches",
  async () => {
    const waiting = seeds.values();
    const faults = new Map();
    const started = Date.now();
    let played = 0;
    const player = async () => {
      for (const seed of waiting) {
        if (faults.size >= MOST_FAULTS) return;
        const failure = await checkSequence(deployment, seed, wayCountOf(seed));
        // A long run would otherwise keep a million of them.
        deployment.logLines.length = 0;
        // The tests' Postgres has no autovacuum, and plans that were made for empty tables read all of a full one.
        if (++played % 250 === 20) await deployment.database.query("analyze");
        if (played % 500 === 0) console.log(`${played} sequences in ${Math.round((Date.now() - started) / 1000)} s`);
        if (!failure || faults.has(failure.error.topic)) continue;
        faults.set(failure.error.topic, seed);
        console.error(describeFailure(await shrinkFailure(deployment, failure, Date.now() + SHRINK_MS)));
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, player));
    expect(Object.fromEntries(faults), "The first seed of each disagreement, which is printed above").toEqual({});
  },
  Math.min(seeds.length * 15_000 + MOST_FAULTS * SHRINK_MS, 2 ** 31 - 1),
);
