import { expect, test } from "vitest";
import { checksum } from "../../src/model/digest.ts";
import { newId } from "../../src/model/storage/new-key.ts";
import { keyOf } from "../http/outcomes.ts";
import { useStack } from "../support/stack.ts";
import { predictAll } from "./commands/commands.ts";
import { generateSequence } from "./generate/sequence.ts";
import { useDeployment } from "./run/deployment.ts";
import { storedRows } from "./run/stored.ts";
import { openTenant } from "./run/tenant.ts";

// Two tenants differ only in what a role can't see: a marker in every hidden or withheld field and hidden row. Both
// get the same random requests from that role, which were made up for callers who know every field. No answer may hold
// a marker, or differ between the two. SEED and SEQUENCES choose as they do for sequences.test.ts.

const SEED = Number(process.env.SEED ?? 1);
const SEQUENCES = Number(process.env.SEQUENCES ?? 12);
const deployment = useDeployment(useStack("planner"));

/** Each marker starts with a word that filters and searches draw, which the other lacks. */
const TWINS = [
  { marker: "teamarked", hours: 0, hiddenProjects: 1 },
  { marker: "ricemarked", hours: 1, hiddenProjects: 2 },
];

/** The role `overseer` has no entry for any kind but projects, so the twins may differ in which tasks are open too. */
const ROLES = ["analyst", "overseer", "analyst+founder"];
/** The same actor as `analyst+founder`, with one of the roles. */
const ALONE = ["analyst+", "founder+"];

const SWEEP = [
  ...["labels", "projects", "tasks", "members"].flatMap((plural) => [
    `/work/${plural}/export?deleted=include`,
    `/work/${plural}?count=true&limit=1`,
  ]),
  "/work/projects?search=tea&sort=relevance",
  ...["/me/search?q=tea&limit=100", "/me/search?limit=100", "/work/tasks?lookup=tea", "/work/members?lookup=tea"],
  ...["/work/tasks/searchByProject?unlike=tea&count=true", "/work/tasks/searchByProject/export?unlike=tea"],
  ...["/work/projects?q=tea&include=tasks.label,members", "/work/tasks/aggregate?groupBy=title", "/changes?limit=500"],
  // A label's load is a sum of the withheld hours, across a reference.
  ...["/work/labels", "/work/projects?include=label.partOf", "/work/tasks/aggregate?groupBy=labels.name"],
];
const SWEEPS = {
  analyst: SWEEP,
  // A founder knows the fields that hold markers, and may read them in its own projects, which hold none.
  "analyst+founder": [
    ...SWEEP,
    ...["notes.contains=tea", "notes.null=true", "code.gt=s", "sort=-notes&limit=1", "sort=code", "search=tea"].map(
      (query) => `/work/projects?${query}&count=true`,
    ),
    ...["hours=1", "sort=-hours,memo", "parent.notes.startsWith=rice", "summary.contains=tea", "sort=parent.code"].map(
      (query) => `/work/tasks?${query}&count=true`,
    ),
    ...["groupBy=memo&sum=hours", "groupBy=parent.notes&max=summary"].map((query) => `/work/tasks/aggregate?${query}`),
    ...["/work/projects?tasks.hours=1", "/work/members?sort=title&include=parent", "/work/members?title.contains=tea"],
  ],
  overseer: [
    "/work/projects",
    "/me/search?q=tea&limit=100",
    "/work/projects/export?deleted=include",
    "/changes?limit=500",
  ],
};

function plant(tenant, { marker, hours, hiddenProjects }, role) {
  const [key, text] = [keyOf(tenant.id), `'${marker}'`];
  return deployment.database.query(`
    update labels set code = ${text} || id, name = case when owner is null then name else ${text} end where tenant_id = ${key};
    update projects set secret = ${text}, notes = ${text}, code = ${text} || id, settings = to_jsonb(${text}::text), budget = 20 where tenant_id = ${key};
    update members set title = ${text} where tenant_id = ${key};
    update tasks set hours = ${hours}, memo = ${text}, summary = ${text} where tenant_id = ${key};
    ${role === "overseer" ? `update tasks set state = '${hours ? "open" : "done"}', starts_on = null, ends_on = null where tenant_id = ${key};` : ""}
    insert into projects (tenant_id, id, name, grade) select ${key}, n, ${text}, 9 from generate_series(1, ${hiddenProjects}) n;
    insert into tasks (tenant_id, parent_id, id, title, summary)
    select ${key}, n, n + 10, ${text}, ${text} from generate_series(1, ${hiddenProjects}) n`);
}

/** Names the new entities in the order of their creation: as the model did, or if it had none by their place. */
async function bindNew(tenant, creates = []) {
  const waiting = [...creates];
  const rows = (await storedRows(deployment, tenant)).filter(({ id }) => BigInt(keyOf(id)) > 100n);
  for (const [place, { id, kind }] of rows.entries()) {
    if (tenant.isBound(id)) continue;
    const at = waiting.findIndex((name) => name.startsWith(kind));
    tenant.bind(at < 0 ? `${kind}${1000 + place}` : waiting.splice(at, 1)[0], id);
  }
}

/** All of a response, less what differs between any two tenants: ids, times, cursors, and checksums of those. */
function comparable(tenant, { status, headers, text }, { path }) {
  const shown = [...headers].filter(
    ([name]) => !["x-request-id", "server-timing", "date", "content-length"].includes(name),
  );
  const tag = headers.get("etag");
  // A tag's checksum may come from nothing but the body, which is compared.
  if (tag && text) expect(tag).toContain(`-${checksum(text)}`);
  const answer = tenant.normalize({
    status,
    headers: shown.map(([name, value]) => `${name}: ${name === "etag" ? value.replace(/-\w+|=[\d.]+/g, "") : value}`),
    lines: text
      .replace(headers.get("x-request-id"), "")
      // The title of an entity with no name ends with a part of its id.
      .replace(/…[0-9A-Z]{6}"/g, '…"')
      .replace(/"next":"[^"]+"/, "")
      .split("\r\n"),
  });
  // The rows of one statement reach the feed in whatever order Postgres read them.
  return path.startsWith("/changes") ? { ...answer, lines: answer.lines[0].split(/[{}]/).sort() } : answer;
}

async function foundProject(tenant, caller) {
  const body = { name: "Own", notes: "own tea", tasks: [{ title: "Own", hours: 2 }] };
  const created = await tenant.send({ caller, version: "v1" }, { method: "POST", path: "/work/projects", body });
  expect(created.body).toMatchObject({ notes: "own tea", tasks: [{ hours: 2 }] });
  await bindNew(tenant);
}

async function openPlanted(predictions, twin, role) {
  const tenant = await openTenant(deployment);
  for (const { step, request, creates } of predictions.filter(({ step }) => step.turn === 0)) {
    expect((await tenant.send(step, tenant.realize(request))).status).toBeLessThan(300);
    await bindNew(tenant, creates);
  }
  await Promise.all([plant(tenant, twin, role), tenant.signIn(role)]);
  if (role.includes("+")) await foundProject(tenant, role);
  return tenant;
}

async function play(predictions, twin, extensions, role) {
  const tenant = await openPlanted(predictions, twin, role);
  const rest = predictions.filter(({ step }) => step.turn !== 0);
  const sweep = SWEEPS[role].map((path) => ({ step: { version: "v1" }, request: { method: "GET", path } }));
  const answers = [];
  for (const { step, request, creates } of [...rest, ...sweep]) {
    tenant.mark(`<turn ${step.asOf}>`, "2100-01-01T00:00:00.000Z");
    const sent = tenant.realize(request);
    const response = await tenant.send({ ...step, caller: role }, sent, { "X-Extensions": extensions });
    if (request.method !== "GET" && response.status < 300) await bindNew(tenant, creates);
    answers.push({ request: JSON.stringify(request), ...comparable(tenant, response, sent) });
  }
  const ownersView = await tenant.send({ caller: "owner", version: "v1" }, { method: "GET", path: "/work/projects" });
  expect(ownersView.text).toContain(twin.marker);
  return answers;
}

test.each(Array.from({ length: SEQUENCES }, (_, at) => ROLES.map((role) => [SEED + at, role])).flat())(
  "with SEED=%d, nothing that the role %s can't see shows in its answers",
  async (seed, role) => {
    const predictions = predictAll(await generateSequence(seed));
    const extensions = ["none", "echoes", "overrides"][seed % 3];
    const [first, second] = await Promise.all(TWINS.map((twin) => play(predictions, twin, extensions, role)));
    expect(first.filter((answer) => JSON.stringify(answer).includes("marked") || answer.status >= 500)).toEqual([]);
    expect(second).toEqual(first);
    expect(first.slice(-SWEEPS[role].length).map(({ status }) => status)).toEqual(SWEEPS[role].map(() => 200));
  },
);

/** A write ignores these. They are unknown names to a role that can't read them, though another role of the caller can. */
const withoutComputed = (name, value) =>
  ["summary", "labelCode", "labelName", "longest"].includes(name) ? undefined : value;

/** Makes the write in a batch whose second call fails, so that nothing is stored. */
async function wouldSucceed(tenant, step, { method, path, body }) {
  const operations = [
    { method, path, body },
    { method: "GET", path: `/work/projects/${newId("prj")}` },
  ];
  const { body: problem } = await tenant.send(step, { method: "POST", path: "/batch", body: { operations } });
  return problem.status === 404 && problem.index === 1;
}

const storedAnyWrite = [];

test.each(Array.from({ length: SEQUENCES }, (_, at) => SEED + at))(
  "with SEED=%d, two roles allow a write exactly if one of them alone does",
  async (seed) => {
    const [caller, predictions] = ["analyst+founder", predictAll(await generateSequence(seed))];
    const tenant = await openPlanted(predictions, TWINS[0], caller);
    await Promise.all(ALONE.map(tenant.signIn));
    // A batch and an import are several writes, each of which may be allowed by another role.
    const writes = predictions.filter(
      ({ step, request }) =>
        step.turn !== 0 && request.method !== "GET" && !/^\/(batch|own)|\/import/.test(request.path),
    );
    const outcomes = [];
    for (const { step, request, creates } of writes) {
      const { method, path, body } = tenant.realize(request);
      const sent = { method, path, body: body && JSON.parse(JSON.stringify(body, withoutComputed)) };
      const alone = [];
      for (const one of ALONE) alone.push(await wouldSucceed(tenant, { ...step, caller: one }, sent));
      const together = await wouldSucceed(tenant, { ...step, caller }, sent);
      const { status } = await tenant.send({ ...step, caller }, sent);
      if (status < 300) await bindNew(tenant, creates);
      outcomes.push({ request: JSON.stringify(request), alone, together, status });
    }
    // A write by filter that one role is refused does not pass as a write of no rows by the other.
    const isByFilter = ({ request }) => /^\{"method":"(PATCH|DELETE)","path":"[^"]*s\?/.test(request);
    expect(
      outcomes.filter(({ alone, together, status }) => (together || status < 300) && !alone.includes(true)),
    ).toEqual([]);
    expect(outcomes.filter((one) => one.alone.includes(true) && !one.together && !isByFilter(one))).toEqual([]);
    storedAnyWrite.push(outcomes.some(({ status }) => status < 300));
  },
);

// A sequence is made up for other callers, so these roles may be refused all the writes of one.
test("two roles stored a write in most of those sequences", () => {
  expect(storedAnyWrite.filter(Boolean).length).toBeGreaterThanOrEqual(storedAnyWrite.length / 2);
});
