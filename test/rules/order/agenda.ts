import { expect } from "vitest";
import { clientOf, newKey, newTenant } from "../../support/client.ts";

/** A tenant whose paths start after the domain. */
export async function newPlanner(stack, mount = "") {
  const tenant = await newTenant(stack, "acme");
  const clientWith = (key) => clientOf(`${stack.url}${mount}/api/v1/agenda`, key);
  const withRole = async (role) => clientWith((await newKey(stack, tenant, undefined, { role })).key);
  return { ...tenant, ...clientWith(tenant.key), withRole };
}

/** A meeting with a topic for each letter. Each topic is also a member of the result, under its letter. */
export async function newMeeting(client, letters = "ABCD") {
  const meeting = await client.create("/meetings", { topics: [...letters].map((title) => ({ title })) });
  return {
    ...meeting,
    path: `/meetings/${meeting.id}`,
    ...Object.fromEntries(meeting.topics.map((one) => [one.title, one])),
  };
}

/** The titles of a meeting's topics, whose positions must count from 1. */
export async function orderOf(client, { id }) {
  const topics = await client.list(`/meetings/${id}/topics`);
  expect(topics.map(({ position }) => position)).toEqual(topics.map((_, at) => at + 1));
  return titlesOf(topics);
}

export const titlesOf = (rows) => rows.map(({ title, name }) => title ?? name).join("");
export const idsOf = (...rows) => rows.map(({ id }) => ({ id }));
