import { beforeEach, describe, expect, test } from "vitest";
import { refusal } from "../http/outcomes.ts";
import { conflict, succeeding } from "../repository/write/outcomes.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import api from "../support/models/campus/worker.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("campus");
const places = ({ lessons }) => lessons.map(({ place }) => place);
let acme, path, first, second, third;

beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  const lessons = [1, 2, 3].map((place) => ({
    place,
    title: `Lesson ${place}`,
    plan: { a: place },
    exercises: [{ text: "Draw" }],
  }));
  const course = await acme.create("/campus/courses", { lessons, grades: [{ mark: 1 }] });
  path = `/campus/courses/${course.id}`;
  [first, second, third] = course.lessons;
});

const clientAt = (mount, version = "v1") => clientOf(`${stack.url}${mount}/api/${version}`, acme.key);

describe.each(["", "/hooked"])("at %j", (mount) => {
  const edit = (lessons) => clientAt(mount).patch(path, { lessons });

  test("children swap unique values, also while referred to, and each has one entry in history", async () => {
    await acme.patch(`/campus/lessons/${third.id}`, { afterId: first.id });
    const { next: cursor } = await acme.read("/changes");
    const answer = await succeeding(
      edit([
        { id: first.id, place: 2 },
        { id: second.id, place: 1 },
        { id: third.id, place: 3 },
      ]),
    );
    expect(answer.lessons.map(({ place, version, deletedAt }) => [place, version, deletedAt])).toEqual([
      [2, 2, undefined],
      [1, 2, undefined],
      [3, 2, undefined],
    ]);
    const history = await acme.list(`/campus/lessons/${first.id}/history`);
    expect(history.slice(1)).toMatchObject([{ action: "update", changes: { place: { from: 1, to: 2 } } }]);
    expect((await acme.list("/changes", { cursor })).filter(({ kind }) => kind === "lesson")).toHaveLength(2);
    expect(await acme.read(`/campus/lessons/${first.id}`, { asOf: history[0].at })).toMatchObject({
      place: 1,
      version: 1,
    });
  });

  test("so do the entries of an upsert", async () => {
    const entries = [
      { id: first.id, place: 2 },
      { id: second.id, place: 3 },
      { id: third.id, place: 1 },
    ];
    const { data } = await succeeding(clientAt(mount).post("/campus/lessons?upsert=id", entries));
    expect(places({ lessons: data })).toEqual([2, 3, 1]);
  });

  test("a value that one child gives up can be taken by another, or by a new one", async () => {
    expect(
      places(
        await succeeding(edit({ delete: [first.id], update: [{ id: second.id, place: 1 }], create: [{ place: 2 }] })),
      ),
    ).toEqual([1, 3, 2]);
  });

  test("a broken constraint is reported at the entry that breaks it", async () => {
    const moved = { id: first.id, place: 3 };
    for (const [lessons, expected] of [
      [[moved, { id: second.id }, { id: third.id, place: 3 }], conflict("duplicate", "lessons.0.place")],
      [{ update: [{ id: second.id, place: 1 }, moved] }, conflict("duplicate", "lessons.update.1.place")],
      [
        { delete: [third.id], update: [moved], create: [{ place: 2 }] },
        conflict("duplicate", "lessons.create.0.place"),
      ],
      [
        {
          update: [
            { id: second.id, title: "Two" },
            { id: first.id, place: 0 },
          ],
        },
        { status: 422, code: "invalid_body", paths: ["lessons.update.1.place"] },
      ],
    ]) {
      expect(refusal(await edit(lessons))).toEqual(expected);
    }
    expect(places(await acme.read(path, { include: "lessons" }))).toEqual([1, 2, 3]);
  });

  test("a child can be deleted while the references to it move, and not while one stays", async () => {
    await acme.patch(`/campus/lessons/${third.id}`, { afterId: second.id });
    await acme.create("/campus/bookmarks", { exerciseId: first.exercises[0].id });
    const moved = { id: third.id, afterId: null };
    expect(refusal(await edit({ delete: [second.id] }))).toEqual(conflict("still_referenced", "lessons.delete.0"));
    expect(refusal(await edit({ delete: [second.id, first.id], update: [moved] }))).toEqual(
      conflict("still_referenced", "lessons.delete.1"),
    );
    expect(
      refusal(await edit({ delete: [second.id], update: [moved], create: [{ place: 9, afterId: second.id }] })).paths,
    ).toEqual(["lessons.create.0.afterId"]);
    expect(places(await succeeding(edit({ delete: [second.id], update: [moved] })))).toEqual([1, 3]);
  });

  test("a patch merges into each child's JSON, and one that changes nothing is not written", async () => {
    const update = [
      { id: first.id, plan: { b: 1 } },
      { id: second.id, plan: { a: 2 } },
      { id: third.id, plan: null },
    ];
    const { lessons } = await succeeding(edit({ update }));
    expect(lessons.map(({ plan, version }) => [plan, version])).toEqual([
      [{ a: 1, b: 1 }, 2],
      [{ a: 2 }, 1],
      [null, 2],
    ]);
  });

  test("a version's names hold in entries and errors, and what it doesn't show is kept", async () => {
    await api.store(stack.env, acme.id).repo("lesson").update(first.id, { secret: "Kept" });
    const v2 = clientAt(mount, "v2");
    const read = await v2.read(path, { include: "lessons" });
    Object.assign(read.lessons[0], { position: 7, plan: { steps: { b: 1 } } });
    expect((await succeeding(v2.put(path, read))).lessons.map(({ position, version }) => [position, version])).toEqual([
      [7, 3],
      [2, 1],
      [3, 1],
    ]);
    await succeeding(v2.put(path, { lessons: { update: [{ id: first.id, plan: { steps: { c: 1 } } }] } }));
    expect(await api.store(stack.env, acme.id).repo("lesson").findById(first.id)).toMatchObject({
      title: "Lesson 1",
      secret: "Kept",
    });
    expect((await acme.read(`/campus/lessons/${first.id}`)).plan).toEqual({ c: 1 });
    for (const [entry, name] of [
      [{ position: 2 }, "position"],
      [{ place: 9 }, "place"],
      [{ secret: "x" }, "secret"],
    ])
      expect(refusal(await v2.patch(path, { lessons: { update: [{ id: first.id, ...entry }] } })).paths).toEqual([
        `lessons.update.0.${name}`,
      ]);
  });

  test("a child that the caller can't see is not left out, pruned or named, and none may be put out of sight", async () => {
    await acme.patch(`/campus/lessons/${third.id}`, { owner: "Boss" });
    const clerk = clientOf(`${stack.url}${mount}/api/v1`, (await newKey(stack, acme, ["campus:write"])).key);
    expect(places(await succeeding(clerk.patch(path, { lessons: [{ id: first.id }, { id: second.id }] })))).toEqual([
      1, 2,
    ]);
    expect(refusal(await clerk.patch(path, { lessons: { delete: [third.id] } })).paths).toEqual(["lessons.delete.0"]);
    expect((await clerk.patch(path, { lessons: { update: [{ id: first.id, owner: "Boss" }] } })).status).toBe(403);
    await succeeding(clerk.patch(`${path}?prune=lessons`, { lessons: [] }));
    expect(places(await acme.read(path, { include: "lessons" }))).toEqual([3]);
  });
});

test("hooks run for each row that is written, and for no other", async () => {
  const lessons = [{ id: first.id, place: 1 }, { id: second.id, place: 5 }, { place: 6 }];
  await succeeding(clientAt("/hooked").patch(`${path}?prune=lessons`, { lessons }));
  const calls = ["Delete lesson 3", "Delete exercise cascade", "Update lesson 5", "Create lesson 6"];
  expect((await acme.list("/campus/logs")).map(({ text }) => text)).toEqual(
    ["before", "after"].flatMap((moment) => calls.map((call) => moment + call)),
  );
});

test("a list is pruned even if a before hook prunes another", async () => {
  const newest = await acme.create("/campus/courses", { lessons: [{ place: 7 }] });
  await succeeding(clientAt("/clearing").patch(`${path}?prune=lessons`, { lessons: [{ id: first.id }] }));
  expect(places(await acme.read(path, { include: "lessons" }))).toEqual([1]);
  expect(places(await acme.read(`/campus/courses/${newest.id}`, { include: "lessons" }))).toEqual([]);
});

test("a kind's withheld operations are withheld in its list too", async () => {
  const [grade] = (await acme.read(path, { include: "grades" })).grades;
  expect((await succeeding(acme.patch(path, { grades: [grade, { mark: 2 }] }))).grades).toHaveLength(2);
  expect((await acme.patch(path, { grades: { update: [{ ...grade, mark: 9 }] } })).body.detail).toBe(
    "grades.update.0: No grade can be updated.",
  );
  expect((await acme.patch(`${path}?prune=grades`, { grades: [] })).body.detail).toBe(
    "grades: No grade can be deleted.",
  );
});
