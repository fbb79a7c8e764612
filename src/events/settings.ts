import { Problem } from "../model/problem.ts";
import { type EventSettings, namespaceOf, requireNamespace } from "./objects.ts";

const LOCATIONS = ["wnam", "enam", "sam", "weur", "eeur", "apac", "oc", "afr", "me"];

/** Throws unless the Worker is set up for events. */
export function checkSettings(settings: EventSettings): void {
  requireNamespace(settings);
  const { SUBSCRIBERS, EVENTS_LOCATION } = settings;
  if (SUBSCRIBERS && !["on", "off"].includes(SUBSCRIBERS))
    throw new Problem("misconfigured", 'The setting SUBSCRIBERS must be "on" or "off".');
  if (EVENTS_LOCATION && !LOCATIONS.includes(EVENTS_LOCATION))
    throw new Problem("misconfigured", `The setting EVENTS_LOCATION must be one of: ${LOCATIONS.join(", ")}.`);
}

export const areSubscribersOff = ({ SUBSCRIBERS }: EventSettings): boolean => SUBSCRIBERS === "off";

/**
 * Tells the database who is starting subscribers. One name gives another object id in each Worker, so a preview on a
 * branch of the database is told apart from production with nothing to configure. A script has no binding, and gives null.
 */
export function deploymentOf(settings: EventSettings): string | null {
  if (areSubscribersOff(settings)) return "off";
  return namespaceOf(settings)?.idFromName("deployment").toString() ?? null;
}
