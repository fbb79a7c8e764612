import { COMMANDS, outcomesOf, predict } from "../commands/commands.ts";
import { newWorld } from "../model/world.ts";
import { diceOf } from "./dice.ts";

// A step is plain data: the `command`'s name, its `caller` and `version`, and what the command generated. The steps of
// one `turn` have one caller and version, so their writes can share a batch. Turn 0 is the opening, which fills the tenant.

const CALLER_WEIGHTS = {
  owner: 4,
  editor: 2,
  planner: 2,
  worker: 2,
  ann: 5,
  bob: 3,
  guest: 2,
  carol: 2,
  dan: 3,
  visitor: 2,
};
const COMMAND_WEIGHTS = Object.fromEntries(Object.entries(COMMANDS).map(([name, { weight }]) => [name, weight]));
const TRIES = 8;

/** A step that could come next, with the story as it would then stand. Nothing if the command has nothing to work on. */
function propose(dice, story, command, speaker) {
  const counts = { ...story.counts };
  const newId = (kind) => {
    counts[kind] = (counts[kind] ?? 0) + 1;
    return `${kind}${counts[kind]}`;
  };
  const scene = { ...speaker, dice, world: story.world, made: story.made, newId, drawn: new Set() };
  const generated = COMMANDS[command].generate(scene);
  if (!generated) return undefined;
  const step = JSON.parse(JSON.stringify({ command, ...speaker, ...generated }));
  const { world, ...result } = predict(story.world, step);
  const made = [...new Set([...story.made, ...world.keys()])];
  return { steps: [...story.steps, step], world, made, counts, outcomes: outcomesOf(result) };
}

function succeeding(dice, story, command, speaker) {
  for (let tries = 0; tries < TRIES; tries++) {
    const next = propose(dice, story, command, speaker);
    if (next?.outcomes.includes("succeeds")) return next;
  }
}

/** Of a few proposals that are refused, one for a reason chosen evenly, so that rare reasons get their turn. */
function refused(dice, story, command, speaker) {
  const proposals = dice.times(TRIES, TRIES, () => propose(dice, story, command, speaker));
  const refusals = proposals.filter((next) => next && !next.outcomes.includes("succeeds"));
  return dice.pick([...Map.groupBy(refusals, ({ outcomes }) => outcomes[0]).values()])?.[0];
}

/** Three labels, one by one so that they can form a tree, and two projects with what belongs to them, and some of it in the recycle bin. */
function open(dice) {
  const world = newWorld();
  let story = { steps: [], world, made: [...world.keys()], counts: {} };
  const succeed = (command, more) =>
    succeeding(dice, story, command, { turn: 0, caller: "owner", version: "v1", ...more });
  for (const kind of ["label", "label", "label", "project"]) {
    const before = story;
    while (story === before) story = succeed("ownCreate", { kind, count: kind === "label" ? 1 : 2 }) ?? story;
  }
  for (let left = dice.between(1, 2); left > 0; left--) story = succeed("delete") ?? story;
  return (dice.chance(0.4) && succeed("action")) || story;
}

/** An opening and 6 to 12 commands. Each is generated from the state that the model has after those before it. */
export async function generateSequence(seed) {
  const dice = await diceOf(seed);
  let story = open(dice);
  const length = story.steps.length + dice.between(6, 12);
  for (let turn = 1; story.steps.length < length; turn++) {
    const speaker = { turn, caller: dice.weighted(CALLER_WEIGHTS), version: dice.weighted({ v1: 3, v2: 2 }) };
    for (let left = dice.between(1, 5); left > 0 && story.steps.length < length; left--) {
      const command = dice.weighted(COMMAND_WEIGHTS);
      story = (dice.chance(0.6) ? succeeding : refused)(dice, story, command, speaker) ?? story;
    }
  }
  return story.steps;
}
