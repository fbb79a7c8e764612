import { actingAs, type Caller } from "../../../model/caller.ts";
import type { Kind } from "../../../model/graph/kind.ts";
import { memoize } from "../../../model/memoize.ts";
import type { Grant } from "../../../model/roles/grant.ts";
import type { Role } from "../../../model/roles/role.ts";
import { ALWAYS, allOf, type Condition } from "../../../query/plan.ts";
import type { ApiDefinition } from "../../context.ts";
import { asksForRole, planRule } from "../access-rules.ts";

type Rule = NonNullable<Grant["rows"]>;

/** The conditions that access rules and `rows` put on a caller who has several alternatives. */
export interface RulesByRole {
  /** What holds for every alternative. */
  common(kind: Kind): Condition;
  /** What holds for this one besides. Alternatives that are certain to have the same condition get the same object. */
  own(alternative: Role, kind: Kind): Condition[];
}

export function rulesByRole(definition: ApiDefinition, caller: Caller): RulesByRole {
  const asks = memoize((rule: Rule) => asksForRole(caller, rule));
  const plans = memoize((_kind: Kind) => memoize((_rule: Rule) => new Map<string | undefined, Condition>()));
  const plan = (kind: Kind, rule: Rule, role?: Role): Condition => {
    const [known, asked] = [plans(kind)(rule), asks(rule) ? role : undefined];
    if (!known.has(asked?.name))
      known.set(asked?.name, planRule(definition, kind, actingAs(caller, asked?.names), rule));
    return known.get(asked?.name) as Condition;
  };
  const accessRules = (kind: Kind): Rule[] => definition.extensions.of(kind).flatMap(({ access }) => access ?? []);
  return {
    common: (kind) => allOf(accessRules(kind).flatMap((rule) => (asks(rule) ? [] : plan(kind, rule)))),
    own: (role, kind) =>
      [...accessRules(kind).filter(asks), role.rightsTo(kind).rows]
        .flatMap((rule) => (rule ? plan(kind, rule, role) : []))
        .filter((condition) => condition !== ALWAYS),
  };
}
