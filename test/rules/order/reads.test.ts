import { beforeEach, expect, test } from "vitest";
import { clientOf, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { csvOf, exported, imported, NDJSON, ndjsonRows } from "../../transfer/files.ts";
import { idsOf, newMeeting, newPlanner, orderOf, titlesOf } from "./agenda.ts";

const stack = useStack("agenda");
let acme, meeting, A, B, C, D;
beforeEach(async () => {
  acme = await newPlanner(stack);
  meeting = await newMeeting(acme);
  ({ A, B, C, D } = meeting);
});
const move = ({ id }, position) => acme.patch(`/topics/${id}`, { position });

test("pages and includes follow the positions, under any name, unless a sort is given", async () => {
  await newMeeting(acme, "XY");
  await move(D, 1);
  const walk = async (client, path, cursor) => {
    const { data, next } = await client.read(path, { limit: 3, ...(cursor && { cursor }) });
    return titlesOf(data) + (next ? await walk(client, path, next) : "");
  };
  expect(await walk(acme, `${meeting.path}/topics`)).toBe("DABC");
  expect(await walk(acme, "/topics")).toBe("DABCXY");
  expect(await walk(clientOf(`${stack.url}/api/v2/agenda`, acme.key), "/topics")).toBe("DABCXY");
  expect(titlesOf((await acme.read(meeting.path, { include: "topics" })).topics)).toBe("DABC");
  expect(titlesOf(await acme.list("/topics", { sort: "id" }))).toBe("ABCDXY");
});

test("a role that can't read positions gets none, not even in a cursor", async () => {
  await move(D, 1);
  const visitor = await acme.withRole("visitor");
  expect(titlesOf(await visitor.list("/topics"))).toBe("ABCD");
  const { topics } = await visitor.read(meeting.path, { include: "topics" });
  expect([titlesOf(topics), topics[0].position]).toEqual(["DABC", undefined]);
});

test("the cache notices a shift, and a whole list in another order", async () => {
  const positionOfA = async () => (await acme.read(`/topics/${A.id}`)).position;
  expect(await positionOfA()).toBe(1);
  await move(D, 1);
  expect(await positionOfA()).toBe(2);
  await acme.patch(meeting.path, { topics: idsOf(B, C, D, A) });
  expect(await positionOfA()).toBe(4);
});

test("If-Match notices that a list was reordered, and passes while it is as it was read", async () => {
  const speakers = await acme.create("/speakers", [{ name: "x" }, { name: "y" }]);
  const ids = speakers.map(({ id }) => id);
  await acme.patch(meeting.path, { speakers: ids });
  for (const turn of (await acme.list("/turns")).toReversed()) {
    const tag = (await acme.get(meeting.path, { include: "speakers" })).headers.get("etag");
    await acme.patch(`/turns/${turn.id}`, { position: 1 });
    expect((await acme.get(meeting.path, { include: "speakers" }, { "if-none-match": tag })).status).toBe(200);
    expect((await acme.patch(meeting.path, { speakers: ids }, { "if-match": tag })).status).toBe(412);
  }
  for (const topics of [idsOf(D, C, B, A), idsOf(A, B, C, D)]) {
    const tag = (await acme.get(meeting.path, { include: "topics" })).headers.get("etag");
    expect((await acme.patch(meeting.path, { topics }, { "if-match": tag })).status).toBe(200);
  }
});

test("history and asOf leave the position out, since shifts are not recorded", async () => {
  await move(A, 3);
  expect((await acme.list(`/topics/${A.id}/history`)).map(({ changes }) => Object.keys(changes))).toEqual([
    ["title", "isSecret"],
    [],
  ]);
  expect(await acme.read(`/topics/${B.id}`, { asOf: B.createdAt })).not.toHaveProperty("position");
});

test("an unedited export writes nothing after others moved, and one without versions reorders", async () => {
  const file = await exported(acme, "/topics", { format: "csv" });
  const unversioned = await exported(acme, "/topics", { format: "csv", fields: "id,position" });
  await move(D, 1);
  const result = await imported(acme, "/topics", file, { upsert: "id" });
  expect(result).toMatchObject({ updated: 0, unchanged: 4, warnings: [{ column: "position" }] });
  expect(await orderOf(acme, meeting)).toBe("DABC");
  await imported(acme, "/topics", unversioned, { upsert: "id" });
  expect(await orderOf(acme, meeting)).toBe("ABCD");
});

test("an export that is imported under another parent keeps its order", async () => {
  await move(C, 1);
  const file = await exported(acme, "/topics", { format: "csv", fields: "title,position", sort: "title" });
  const other = await newMeeting(acme, "");
  await imported(acme, `${other.path}/topics`, file, { columns: '{"id":null}' });
  expect(await orderOf(acme, other)).toBe("CABD");
});

test("a file of several chunks gives each row its position, in whatever order it lists them", async () => {
  const { path } = await newMeeting(acme, "");
  const misplaced = async (step) =>
    (await ndjsonRows(await exported(acme, `${path}/topics`, { format: "ndjson" }))).filter(
      ({ title, position }) => position !== ((title * step) % 1500) + 1,
    );
  const fileOf = (step) =>
    csvOf("title,position,parentId", 1500, (at) => `${at},${((at * step) % 1500) + 1},${path.split("/").at(-1)}`);
  await imported(acme, "/topics", fileOf(7));
  expect(await misplaced(7)).toEqual([]);
  await imported(acme, "/topics", fileOf(11), { upsert: "parentId,title" });
  expect(await misplaced(11)).toEqual([]);
});

test("a tenant's import keeps the order, and the place of a deleted member", async () => {
  await move(D, 1);
  await acme.delete(`/topics/${A.id}`);
  const operator = operatorOf(stack);
  const file = await exported(operator, `/tenants/${acme.id}`);
  await operator.delete(`/tenants/${acme.id}`);
  expect((await operator.post("/tenants/import", file, NDJSON)).status).toBe(201);
  expect(await orderOf(acme, meeting)).toBe("DBC");
  await acme.post(`/topics/${A.id}/restore`);
  expect(await orderOf(acme, meeting)).toBe("DABC");
});
