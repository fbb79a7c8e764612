import { CALLERS } from "./access.ts";
import { attempt, refuse } from "./call.ts";

/** As `attempt`. A caller with several roles may do what one of them allows alone, and nothing that takes parts of two. */
export function attemptByRoles(before, speaker, work) {
  const { roles = [] } = CALLERS[speaker.caller];
  const together = attempt(before, speaker, work);
  if (roles.length < 2) return together;
  const alone = roles.map((role) => attempt(before, { ...speaker, role }, work));
  const allowed = alone.find(({ answer }) => answer);
  if (allowed) return allowed;
  if (together.answer) return attempt(before, speaker, (call) => refuse(call, "forbidden", "parts of two roles"));
  // A role that lacks a permission doesn't decide the answer where another role has it.
  const permitted = alone.filter(({ refusals }) => !refusals.some(({ code }) => code === "forbidden"));
  return { world: before, refusals: (permitted.length > 0 ? permitted : alone).flatMap(({ refusals }) => refusals) };
}
