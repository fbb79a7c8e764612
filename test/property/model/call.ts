// A call is one request to the model. It notes every rule that the request breaks, since the documentation seldom says
// which refusal wins. Where it does, `halt` ends the call before the later rules are looked at.

const STATUSES = {
  invalid_query: 400,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  duplicate: 409,
  overlap: 409,
  still_referenced: 409,
  stale_version: 409,
  invalid_state: 409,
  not_restorable: 409,
  out_of_bounds: 409,
  precondition_failed: 412,
  invalid_body: 422,
};

const HALT = Symbol("halt");

/**
 * `reason` names the rule, for the test of what the generator reaches. `more` may hold the error's `path`, where the
 * documentation gives one, and `members` of the problem.
 */
export function refuse(call, code, reason, more = {}) {
  call.refusals.push({ status: STATUSES[code], code, reason, ...more });
}

/** Names something that the call did, for the test of what the generator reaches. */
export const note = (call, effect) => call.effects.add(effect);

export function halt(call, code, reason) {
  refuse(call, code, reason);
  throw HALT;
}

export const pathTo = (...segments) => segments.filter((segment) => segment !== "").join(".");

/** Runs `work` on a copy of the world, all or nothing. Gives the world afterwards, and an `answer` with its `effects` or the `refusals`. */
export function attempt(before, { caller, role, version, turn, isOwnCode }, work) {
  const world = Object.assign(new Map(before), { counters: before.counters });
  const call = { caller, role, version, turn, isOwnCode, before, world, refusals: [], written: new Set() };
  Object.assign(call, { paths: new Map(), effects: new Set(), wholeLists: [] });
  try {
    const answer = work(call);
    if (call.refusals.length === 0) return { world, answer, effects: [...call.effects] };
  } catch (error) {
    if (error !== HALT) throw error;
  }
  return { world: before, refusals: call.refusals };
}
