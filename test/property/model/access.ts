import { halt, refuse } from "./call.ts";
import { pluralOf } from "./kinds.ts";
import { ancestorsOf, isLive, rowsOf } from "./world.ts";

const [RETITLE, OVERVIEW] = ["work.tasks:retitle", "work.projects:overview"];

const EVERYTHING = ["work:admin", RETITLE, OVERVIEW];
const adminOf = (...plurals) => ["work:read", "work.calendars:write", ...plurals.map((one) => `work.${one}:admin`)];

/** What each role grants, written as scopes, and which `projects` it leaves to a member. */
const ROLES = {
  lead: { scopes: EVERYTHING, projects: (row, member) => row.createdBy === member || row.budget <= 10 },
  contributor: { scopes: EVERYTHING },
  scheduler: { scopes: [...adminOf("labels", "projects", "members"), OVERVIEW] },
  builder: { scopes: [...adminOf("tasks", "blocks", "stickers"), RETITLE] },
};

/**
 * Access rules bind those who are `isMember` of projects. `group` is the root that a key or a share is confined to. A
 * caller with `roles` is a member of the tenant, or else a share that the member `sharer` made.
 */
export const CALLERS = {
  owner: { scopes: ["*"] },
  editor: { scopes: ["work:write"] },
  planner: {
    scopes: ["work.projects:write", "work.members:write", "work.tasks:read", "work.labels:read", RETITLE, OVERVIEW],
  },
  worker: { scopes: ["work.tasks:admin", "work.blocks:write", "work.projects:read", RETITLE] },
  ann: { scopes: EVERYTHING, isMember: true },
  bob: { scopes: ["work:write", OVERVIEW], isMember: true },
  guest: { scopes: EVERYTHING, group: "project1" },
  carol: { roles: ["lead"] },
  dan: { roles: ["scheduler", "builder"] },
  visitor: { roles: ["contributor"], group: "project1", sharer: "erin" },
  erin: { roles: ["lead"] },
};

/** Those of the call's one `role`, or else of all the caller's roles together. */
function scopesOf({ caller, role }) {
  const { scopes, roles } = CALLERS[caller];
  return scopes ?? (role ? [role] : roles).flatMap((name) => ROLES[name].scopes);
}

/** Whether a role leaves the caller this project. A share has only the rows that its sharer has. */
function hasProject(caller, project) {
  const { roles, sharer } = CALLERS[caller];
  if (sharer) return hasProject(sharer, project);
  return roles?.some((name) => ROLES[name].projects?.(project, caller) ?? true) ?? true;
}

const LEVELS = ["read", "write", "admin"];

export function allows(call, kind, level) {
  const enough = LEVELS.slice(LEVELS.indexOf(level)).flatMap((one) => [`work:${one}`, `work.${pluralOf(kind)}:${one}`]);
  return scopesOf(call).some((scope) => scope === "*" || enough.includes(scope));
}

export function requireScope(call, kind, level) {
  if (!allows(call, kind, level)) refuse(call, "forbidden", "scope");
}

/** No level grants an operation. */
export function requireGrant(call, kind, name) {
  const granting = ["*", `work.${pluralOf(kind)}:${name}`];
  if (!scopesOf(call).some((scope) => granting.includes(scope))) halt(call, "forbidden", "not granted");
}

/** Whether the caller may see every entity that a rollup or a copy could take from this kind. */
export function readsAllOf(call, kind) {
  const { isMember, group } = CALLERS[call.caller];
  // A task's project is seen by whoever sees the task, and only a label is outside its group.
  return allows(call, kind, "read") && !(isMember && kind !== "project") && !(group && kind === "label");
}

/** Whether the caller sees only some entity groups, and so no rollup that adds up others. */
export function isConfined(caller) {
  const { group, roles } = CALLERS[caller] ?? {};
  return Boolean(group || roles?.every((name) => ROLES[name].projects));
}

const RULES = {
  label: (row, actor) => row.owner === null || row.owner === actor,
  project: (_row, actor, children) => children("member").some(({ who }) => who === actor),
  task: (_row, actor, children) => !children("block").some(({ who }) => who === actor),
};

/** A live entity is judged with its live children, and a deleted one with those that its delete took. */
function obeys(world, row, actor) {
  const children = (kind) =>
    rowsOf(world, kind).filter((child) => child.parentId === row.id && child.deletedWith === row.deletedWith);
  return RULES[row.kind]?.(row, actor, children) ?? true;
}

/** Whether the caller's group, roles and access rules leave the row, deleted or not. */
export function sees(call, row, world = call.world) {
  if (row === undefined) return false;
  const { isMember, group } = CALLERS[call.caller];
  const lineage = [...ancestorsOf(world, row), row];
  if (group && lineage[0].id !== group) return false;
  if (lineage[0].kind === "project" && !hasProject(call.caller, lineage[0])) return false;
  return !isMember || lineage.every((one) => obeys(world, one, call.caller));
}

/** A hidden entity is answered like a missing one, so nothing more about it may decide the answer. */
export function find(call, id, deleted) {
  const row = call.world.get(id);
  if (row === undefined) halt(call, "not_found", "missing");
  if (!sees(call, row)) halt(call, "not_found", "hidden");
  if (!deleted && !isLive(row)) halt(call, "not_found", "missing");
  return row;
}
