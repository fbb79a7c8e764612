import { beforeEach, describe, expect, test } from "vitest";
import { clientOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { idsOf, newMeeting, newPlanner, orderOf, titlesOf } from "./agenda.ts";

const stack = useStack("agenda");

describe.each([
  ["plainly", ""],
  ["with hooks", "/hooked"],
])("written %s", (_, mount) => {
  let acme, meeting, A, B, C, D;
  beforeEach(async () => {
    acme = await newPlanner(stack, mount);
    meeting = await newMeeting(acme);
    ({ A, B, C, D } = meeting);
  });
  const move = ({ id }, position) => acme.patch(`/topics/${id}`, { position });
  const versions = async () => (await acme.list("/topics", { sort: "title" })).map(({ version }) => version);

  test("a create appends unless it gives a position, and answers with the final one", async () => {
    const add = (body) => acme.create(`${meeting.path}/topics`, body);
    expect(await add({ title: "E" })).toMatchObject({ position: 5 });
    expect(await add({ title: "F", position: 2 })).toMatchObject({ position: 2 });
    expect(await add({ title: "G", position: 99 })).toMatchObject({ position: 7 });
    const many = await add([{ title: "H" }, { title: "I", position: 2 }, { title: "J" }, { title: "K", position: 1 }]);
    expect(many.map(({ position }) => position)).toEqual([10, 2, 11, 1]);
    expect(await orderOf(acme, meeting)).toBe("KIAFBCDEGHJ");
    expect(new Set(await versions())).toEqual(new Set([1]));
  });

  test("a patch moves a member, and those that shift keep their version and history", async () => {
    expect((await move(D, 2)).body).toMatchObject({ position: 2, version: 2 });
    expect(await orderOf(acme, meeting)).toBe("ADBC");
    expect((await move(A, 2 ** 31 - 1)).body).toMatchObject({ position: 4, version: 2 });
    expect(await orderOf(acme, meeting)).toBe("DBCA");
    expect(await versions()).toEqual([2, 1, 1, 2]);
    expect(await acme.list(`/topics/${B.id}/history`)).toHaveLength(1);
    expect((await acme.read(meeting.path)).version).toBe(1);
    for (const position of [0, -1, null, 1.5])
      expect(await move(B, position)).toMatchObject({ status: 422, body: { errors: [{ path: "position" }] } });
  });

  test("a replacement without a position, an upsert and a write by filter keep the list whole", async () => {
    expect((await acme.put(`/topics/${B.id}`, { title: "B" })).body.position).toBe(2);
    const upserted = await acme.post("/topics?upsert=parentId,title", {
      parentId: meeting.id,
      title: "A",
      position: 9,
    });
    expect(upserted.body).toMatchObject({ id: A.id, position: 4 });
    await acme.patch("/topics?title.in=A,D", { position: 1 });
    expect(await orderOf(acme, meeting)).toBe("ADBC");
  });

  test("a delete closes the gap, and a restore returns to the old place or else the end", async () => {
    const restore = async ({ id }) => (await acme.post(`/topics/${id}/restore`)).body.position;
    for (const { id } of [D, B]) await acme.delete(`/topics/${id}`);
    expect(await orderOf(acme, meeting)).toBe("AC");
    expect([await restore(D), await restore(B)]).toEqual([3, 2]);
    await move(C, 1);
    await acme.delete(meeting.path);
    await acme.post(`${meeting.path}/restore`);
    expect(await orderOf(acme, meeting)).toBe("CABD");
  });

  test("a whole list is stored in the order given, whatever positions it repeats", async () => {
    const topics = [{ ...D, title: "B" }, { title: "E", position: 4 }, { ...B, title: "D" }, A];
    const { body } = await acme.put(`${meeting.path}?prune=topics`, { topics });
    expect(body.topics.map(({ title, position, version }) => `${title}${position}v${version}`)).toEqual([
      "B1v2",
      "E2v1",
      "D3v2",
      "A4v1",
    ]);
    expect(await orderOf(acme, meeting)).toBe("BEDA");
    await acme.patch(meeting.path, { topics: { update: [{ id: A.id, position: 1 }], create: [{ title: "F" }] } });
    expect(await orderOf(acme, meeting)).toBe("ABEDF");
  });

  test("an entry that repeats its position doesn't move its member, though a delete beside it shifts that", async () => {
    const update = [
      { id: B.id, position: 2 },
      { id: C.id, position: 3, title: "X" },
    ];
    await acme.patch(meeting.path, { topics: { delete: [A.id], update } });
    expect(await orderOf(acme, meeting)).toBe("BXD");
    expect(await versions()).toEqual([1, 1, 2]);
  });

  test("an entry that moves its member is an update, though a delete beside it shifts it to the same place", async () => {
    await acme.patch(meeting.path, { topics: { delete: [A.id], update: [{ id: C.id, position: 2 }] } });
    expect(await orderOf(acme, meeting)).toBe("BCD");
    expect(await versions()).toEqual([1, 2, 1]);
  });

  test("grandchildren are ordered within their own parents, and an erased one leaves no gap", async () => {
    const points = (letters) => [...letters].map((title) => ({ title, position: 1 }));
    const { topics } = await acme.create("/meetings", {
      topics: [
        { title: "A", points: points("xyz") },
        { title: "B", points: points("vw") },
      ],
    });
    const [x, y, z] = topics[0].points;
    await acme.patch(`/meetings/${topics[0].parentId}`, {
      topics: { update: [{ id: x.parentId, points: idsOf(z, x, y) }] },
    });
    await acme.delete(`/points/${x.id}`);
    expect((await acme.list("/points")).map(({ title, position }) => title + position)).toEqual([
      "z1",
      "y2",
      "v1",
      "w2",
    ]);
  });

  test("links are stored and read in the order given, within their parent", async () => {
    const [x, y, z] = (await acme.create("/speakers", [{ name: "x" }, { name: "y" }, { name: "z" }])).map(
      ({ id }) => id,
    );
    const { id, speakers } = await acme.create("/meetings", { speakers: [z, x] });
    const path = `/meetings/${id}`;
    expect(titlesOf(speakers)).toBe("zx");
    expect(titlesOf((await acme.patch(path, { speakers: [y, x, z] })).body.speakers)).toBe("yxz");
    expect(titlesOf((await acme.read(path, { include: "speakers" })).speakers)).toBe("yxz");
    const first = await acme.read(`${path}/speakers`, { limit: 1 });
    const rest = await acme.list(`${path}/speakers`, { cursor: first.next });
    expect(titlesOf([...first.data, ...rest])).toBe("yxz");
    await acme.patch(`/speakers/${x}`, { meetings: [meeting.id] });
    expect((await acme.list(`${path}/turns`)).map(({ speakerId, position }) => [speakerId, position])).toEqual([
      [y, 1],
      [z, 2],
    ]);
  });

  test("a frozen parent freezes its order, and still takes its list as it is", async () => {
    await acme.post(`${meeting.path}/close`);
    expect((await move(D, 1)).body.code).toBe("invalid_state");
    expect((await acme.patch(meeting.path, { topics: idsOf(D, A, B, C) })).body.code).toBe("invalid_state");
    expect((await acme.patch(meeting.path, { topics: idsOf(A, B, C, D) })).status).toBe(200);
  });

  if (!mount)
    test("each write is one round trip", async () => {
      const before = stack.gateway.roundTrips;
      await move(D, 1);
      await acme.create(`${meeting.path}/topics`, { title: "E", position: 1 });
      await acme.patch(`${meeting.path}?prune=topics`, { topics: idsOf(C, B, A) });
      expect(stack.gateway.roundTrips - before).toBe(3);
      expect(await orderOf(acme, meeting)).toBe("CBA");
    });
});

test("a role that sees only some members reorders those, and leaves the others where they are", async () => {
  const acme = await newPlanner(stack);
  const { A, B, C, D, ...meeting } = await newMeeting(acme);
  await acme.patch(`/topics/${B.id}`, { isSecret: true });
  const guest = await acme.withRole("guest");
  expect(titlesOf((await guest.patch(meeting.path, { topics: idsOf(D, C, A) })).body.topics)).toBe("DCA");
  expect(await orderOf(acme, meeting)).toBe("DBCA");
});

test("a role that may not write the position can append, and can't reorder by any way", async () => {
  const acme = await newPlanner(stack);
  const { A, B, ...meeting } = await newMeeting(acme, "AB");
  const scribe = await acme.withRole("scribe");
  const refused = [
    await scribe.patch(`/topics/${B.id}`, { position: 1 }),
    await scribe.post(`${meeting.path}/topics`, { title: "C", position: 1 }),
    await scribe.patch(meeting.path, { topics: idsOf(B, A) }),
    await scribe.patch(meeting.path, { topics: [{ title: "C" }, ...idsOf(A, B)] }),
  ];
  expect(refused.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
  await scribe.patch(meeting.path, { topics: [...idsOf(A, B), { title: "C" }] });
  expect(await orderOf(acme, meeting)).toBe("ABC");
  expect(await orderOf(acme, await newMeeting(scribe, "XY"))).toBe("XY");
});

test("writes that are sent often, in batches and repeated under their key, answer with the final positions", async () => {
  const acme = await newPlanner(stack);
  const { A, B, ...meeting } = await newMeeting(acme, "AB");
  for (let round = 0; round < 20; round++) {
    const topics = round % 2 ? idsOf(A, B) : idsOf(B, A);
    expect((await acme.patch(meeting.path, { topics })).body.topics).toMatchObject(topics);
  }
  const add = () => acme.post(`${meeting.path}/topics`, { title: "C", position: 9 }, { "idempotency-key": "once" });
  expect([(await add()).body.position, (await add()).body.position]).toEqual([3, 3]);
  const operations = [A, B].map(({ id }) => ({ method: "PATCH", path: `/agenda/topics/${id}`, body: { position: 9 } }));
  const { body } = await clientOf(`${stack.url}/api/v1`, acme.key).post("/batch", { operations });
  expect(body.results.map((result) => result.body.position)).toEqual([3, 3]);
  expect(await orderOf(acme, meeting)).toBe("CAB");
});
