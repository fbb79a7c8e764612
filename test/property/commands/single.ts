import { refuse } from "../model/call.ts";
import { SINGLE_ID } from "../model/kinds.ts";

const WITHHELD = [
  { method: "POST", path: "/work/calendars", body: {} },
  { method: "GET", path: "/work/calendars" },
  { method: "DELETE", path: "/work/calendar" },
  { method: "DELETE", path: `/work/calendars/${SINGLE_ID}` },
  { method: "DELETE", path: `/work/calendars/${SINGLE_ID}`, query: { purge: "true" } },
];

/** What a single kind doesn't offer. The commands that read and update one entity do the rest. */
export const SINGLE = {
  withheldOfSingle: {
    weight: 1,
    isAlwaysRefused: true,
    generate: ({ dice }) => ({ sent: dice.pick(WITHHELD) }),
    request: ({ sent }) => sent,
    apply: (call) => refuse(call, "method_not_allowed", "single"),
    reaches: ["single"],
  },
};
