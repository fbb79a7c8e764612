import { expect, test } from "vitest";
import { diagnoseDatabase } from "../../../src/migrations/doctor.ts";
import { diceOf } from "../../property/generate/dice.ts";
import { useStack } from "../../support/stack.ts";
import { project, storeOf } from "../project.ts";
import { CHANGES, chooseModel, sourceOf, TYPES } from "./models.ts";

// A random model with data and history takes a random change. The seed's remainder chooses the sort of change, so a
// few seeds reach them all. For more: SEED=100 SEQUENCES=200 npm test -- test/migrations/random

const SORTS = Object.keys(CHANGES);
const SEED = Number(process.env.SEED ?? 0);
const SEQUENCES = Number(process.env.SEQUENCES ?? SORTS.length);
const stack = useStack();

function chooseCase(dice, sort) {
  const model = chooseModel(dice);
  const at = dice.between(0, model.length - 1);
  const change = CHANGES[sort](dice, model[at], model[at - 1]);
  if (!change) return chooseCase(dice, sort);
  const before = model.with(at, { ...model[at], ...change.start });
  return { at, change, before, after: before.with(at, { ...before[at], ...change.edit }) };
}

async function populate(dice, { repo }, model) {
  const made = [];
  for (const [at, { name, type, hasParent }] of model.entries()) {
    const value = () => dice.pick([null, ...TYPES[type].samples]);
    const rows = ["a", "bb", "ccc"].map((text) => ({
      name: text,
      note: text,
      value: value(),
      ...(hasParent && { parentId: dice.pick(made[at - 1]).id }),
    }));
    made.push(await repo(name).createMany(rows));
    await repo(name).update(dice.pick(made[at]).id, { value: value(), note: "changed" });
  }
  for (let count = 0; count < 2; count++) {
    const { name } = dice.pick(model);
    const victim = dice.pick((await repo(name).findMany()).data);
    if (victim) await repo(name).delete(victim.id);
  }
}

const OWN = ["name", "value", "note", "remark", "size", "extra"];
const ownValues = (row) => Object.fromEntries(Object.entries(row).filter(([name]) => OWN.includes(name)));

/** For each kind, each entity with what it has been. */
function contentsOf({ repo }, model) {
  const whole = async (entities, row) => {
    const { data } = await entities.history(row.id);
    const sideOf = (changes, side) =>
      ownValues(Object.fromEntries(Object.entries(changes).map(([name, both]) => [name, both[side]])));
    const first = await entities.findById(row.id, { asOf: row.createdAt, deleted: "include" });
    return {
      ...row,
      first: ownValues(first),
      history: data.map(({ changes }) => [sideOf(changes, "from"), sideOf(changes, "to")]),
    };
  };
  return Promise.all(
    model.map(async ({ name }) =>
      Promise.all((await repo(name).findMany({ deleted: "include" })).data.map((row) => whole(repo(name), row))),
    ),
  );
}

const summary = ({ id, version, deletedAt, first, history, ...row }) => ({
  id,
  version,
  deletedAt,
  first,
  history,
  values: ownValues(row),
});

function carried(row, { carry = (values) => values, added, update }) {
  const { values, first, history, version, ...rest } = summary(row);
  const [more, next] = [added?.(values), update?.(values)];
  const entries = history.map((sides) => sides.map(carry));
  return {
    ...rest,
    version: version + (next ? 1 : 0),
    values: { ...carry(values), ...more, ...next },
    first: { ...carry(first), ...more },
    history: next ? [...entries, [{ size: values.size }, next]] : entries,
  };
}

/** Restores everything from the top down, and checks each entity's descendants on the way. */
async function expectFamiliesWhole({ repo }, model, contents) {
  const descendsFrom = (row, at, id, top) =>
    at === top
      ? row.id === id
      : descendsFrom(
          contents[at - 1].find((one) => one.id === row.parentId),
          at - 1,
          id,
          top,
        );
  for (const [top, { name }] of model.entries()) {
    for (const { id } of contents[top]) {
      if ((await repo(name).findById(id)) === null) await repo(name).restore(id);
      for (let at = top + 1; model[at]?.hasParent; at++) {
        const { data } = await repo(model[at].name).under(id).findMany({ deleted: "include" });
        expect(data.map((row) => row.id)).toEqual(
          contents[at].filter((row) => descendsFrom(row, at, id, top)).map((row) => row.id),
        );
      }
    }
    // What was deleted at the same instant as its parent went with it, and must now be back.
    for (const row of model[top + 1]?.hasParent ? contents[top + 1] : []) {
      const parent = contents[top].find(({ id }) => id === row.parentId);
      const isBack = (await repo(model[top + 1].name).findById(row.id)) !== null;
      expect(isBack, row.id).toBe(
        !row.deletedAt || (row.deletedAt === parent.deletedAt && row.parentId === row.formerParentId),
      );
    }
  }
}

test.each(Array.from({ length: SEQUENCES }, (_, at) => [SEED + at, SORTS[(SEED + at) % SORTS.length]]))(
  "with SEED=%d, to %s is refused with nothing changed, or leaves all as it should be",
  async (seed, sort) => {
    const dice = await diceOf(seed);
    const { at, change, before, after } = chooseCase(dice, sort);
    const [app, fresh] = [await project(), await project()];
    await Promise.all([app.declare(sourceOf(before)), fresh.declare(sourceOf(after))]);
    const oldStore = await storeOf(stack, app);
    await populate(dice, oldStore, before);
    const [was, shape] = [await contentsOf(oldStore, before), await app.shape()];

    const inPhases = async () => {
      await app.generate(sourceOf(after), change.flags);
      await app.migrate({ live: { phase: "before", allowDowntime: true } });
      await app.migrate({ live: { phase: "after" } });
    };
    const changing = dice.pick([inPhases, () => app.declare(sourceOf(after), change.flags)])();
    if (change.refuses?.(was[at], was[at - 1])) {
      await expect(changing).rejects.toThrow(/No migration was written|nothing was changed/);
      expect([await contentsOf(oldStore, before), await app.shape()]).toEqual([was, shape]);
      return;
    }
    await changing;
    expect(await app.shape()).toEqual(await fresh.shape());
    expect(await diagnoseDatabase(app.ownerUrl, app.folder)).toEqual([]);
    const store = await storeOf(stack, app);
    const now = await contentsOf(store, after);
    expect(now.map((rows) => rows.map(summary))).toEqual(
      was.map((rows, place) => rows.map((row) => carried(row, place === at ? change : {}))),
    );
    const withFormerParents = now.map((rows, place) =>
      rows.map((row, index) => ({ ...row, formerParentId: was[place][index].parentId })),
    );
    await expectFamiliesWhole(store, after, withFormerParents);
    expect(await diagnoseDatabase(app.ownerUrl, app.folder)).toEqual([]);
  },
);
