import { beforeEach, expect, test } from "vitest";
import { refusal } from "../../http/outcomes.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack();
const dan = (level) => ({ level, class: "dan" });
let v1;
let v2;
let club;

beforeEach(async () => {
  v1 = await newTenant(stack, "acme");
  v2 = clientOf(`${stack.url}/api/v2`, v1.key);
  const players = [dan(5), { level: 30, class: "kyu" }, { level: 9, class: "pro" }].map((rank) => ({
    name: rank.class,
    rank,
  }));
  club = await v2.create("/go/clubs", { name: "Seoul", players });
});

const ranks = (players) => players.map((player) => player.rank);

test("both versions read and write the same rows", async () => {
  const [{ id }] = club.players;
  expect(ranks(club.players)[0]).toEqual(dan(5));
  expect(ranks(await v1.list("/go/players"))).toEqual(["5d", "30k", "9p"]);
  await v1.patch(`/go/players/${id}`, { rank: "6d" });
  const fetched = await v2.read(`/go/players/${id}`);
  expect(fetched.rank).toEqual(dan(6));
  expect((await v2.put(`/go/players/${id}`, { ...fetched, rank: dan(7) })).body.rank).toEqual(dan(7));
  expect((await v1.read(`/go/players/${id}`)).rank).toBe("7d");
});

test("includes, history, past states, look-ups by id, groups and batches follow the version", async () => {
  const [{ id, createdAt }] = club.players;
  const operations = [{ method: "PATCH", path: `/go/players/${id}`, body: { rank: dan(6) } }];
  expect((await v2.post("/batch", { operations })).body.results[0].body.rank).toEqual(dan(6));
  expect((await v2.read(`/go/clubs/${club.id}`, { include: "players" })).players[0].rank).toEqual(dan(6));
  expect((await v2.list(`/go/players/${id}/history`)).map((entry) => entry.changes.rank)).toEqual([
    { from: null, to: dan(5) },
    { from: dan(5), to: dan(6) },
  ]);
  expect((await v2.read(`/go/players/${id}`, { asOf: createdAt })).rank).toEqual(dan(5));
  expect(await v2.read(`/entities/${id}`)).toMatchObject({
    path: `/api/v2/go/clubs/${club.id}/players/${id}`,
    data: { rank: dan(6) },
  });
  expect(await v2.list("/go/players/aggregate", { groupBy: "rank", name: "dan" })).toEqual([
    { group: { rank: dan(6) }, count: 1 },
  ]);
});

test.each([
  [{ rank: JSON.stringify(dan(5)) }, ["dan"]],
  [{ rank: "5d" }, ["dan"]],
  [{ "rank.in": "30k,9p" }, ["kyu", "pro"]],
  [{ filter: JSON.stringify({ rank: { ne: dan(5) } }) }, ["kyu", "pro"]],
  [{ filter: JSON.stringify({ parent: { players: { rank: { in: [dan(1)] } } } }) }, []],
])("a mapped field filters by its shown value, or its stored one: %j", async (query, names) => {
  expect((await v2.list("/go/players", query)).map((player) => player.name)).toEqual(names);
});

test("an entity fetched in a version is an example in it", async () => {
  const { body } = await v2.post("/go/players/search", { example: club.players[0] });
  expect(body.data).toEqual([club.players[0]]);
});

test.each([
  ["5d", "players.0.rank"],
  [dan(10), "players.0.rank"],
  [{ level: 1, class: "master" }, "players.0.rank.class"],
])("the rank %j is refused at its path", async (rank, path) => {
  const response = await v2.post("/go/clubs", { name: "Tokyo", players: [{ name: "x", rank }] });
  expect(refusal(response)).toEqual({ status: 422, code: "invalid_body", paths: [path] });
});

test("a version that was not declared is 404, and an entity that is not mapped is served as it is stored", async () => {
  expect((await clientOf(`${stack.url}/api/v3`, v1.key).get("/go/clubs")).status).toBe(404);
  expect(await v2.list("/go/clubs")).toEqual(await v1.list("/go/clubs"));
});
