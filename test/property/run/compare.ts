import { isDeepStrictEqual } from "node:util";
import { ANYTHING } from "../commands/reads.ts";

/** `topic` tells one fault from another, so that shrinking keeps to the same one and a long run reports it once. */
export class Disagreement extends Error {
  constructor(topic, details) {
    const lines = Object.entries(details).map(([name, value]) => `${name}: ${JSON.stringify(value) ?? "none"}`);
    super([topic, ...lines].join("\n  "));
    this.topic = topic;
  }
}

const isNested = (value) => typeof value === "object" && value !== null;

/** The first place where two JSON values differ, with what each has there. */
function difference(expected, actual, path = []) {
  if (expected === ANYTHING || expected === actual) return undefined;
  const isSameShape = isNested(expected) && isNested(actual) && expected.length === actual.length;
  if (!isSameShape) return { path, expected, actual };
  for (const name of Object.keys({ ...expected, ...actual })) {
    const found = difference(expected[name], actual[name], [...path, name]);
    if (found) return found;
  }
}

export function requireSame(topic, expected, actual) {
  const found = difference(expected, actual);
  if (!found) return;
  const { path, ...values } = found;
  const member = path.findLast((name) => !/\d/.test(name)) ?? "";
  throw new Disagreement(`${topic} ${member}`.trim(), { at: path.join("."), ...values });
}

/** What is compared of a response. Messages are not: they may quote any of several rows. */
export function answerOf({ status, body }) {
  if (status < 400) return { status, body: body ?? undefined };
  const { code, errors = [], actions, kind } = body;
  return { status, code, paths: errors.map(({ path }) => path), members: { actions, kind } };
}

function fits({ status, code, paths, members }, refusals) {
  const alike = refusals.filter((refusal) => refusal.status === status && refusal.code === code);
  const hasMembers = (refusal) =>
    Object.entries(refusal.members ?? {}).every(([name, value]) => isDeepStrictEqual(members[name], value));
  const hasPaths = paths.length > 0 && paths.every((path) => alike.some((refusal) => refusal.path === path));
  return alike.some(hasMembers) && (hasPaths || alike.some(({ path }) => path === undefined));
}

/** That an answer is the model's, or one of the refusals that the model allows. */
export function requirePredicted({ step, answer, refusals }, actual, detail) {
  if (answer && actual.status < 400) return requireSame(`${step.command}: the answer differs in`, answer, actual);
  if (refusals && actual.code && fits(actual, refusals)) return;
  const expected = answer?.status ?? [...new Set(refusals.map(({ reason }) => reason))].join(" or ");
  throw new Disagreement(`${step.command}: expected ${expected}, got ${actual.code ?? actual.status}`, {
    expected: refusals ?? answer.status,
    actual,
    detail,
  });
}
