import * as v from "valibot";
import { isLocalStack } from "../../auth/local-stack.ts";
import type { SchemaContext } from "../../http/routes/route.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { boundedList, noted, TEXT } from "../../routes/schemas.ts";
import { ACTIONS, kindsMatching, typeOf } from "../event-types.ts";
import { urlMistake } from "./url.ts";

const MOST_PATTERNS = 100;
const EVENT_TYPES = "Types such as `sales.order.update`. `*` stands for any part, and at the end for the rest.";

function judgedBy(mistakeIn: (text: string) => string | undefined): v.GenericSchema<string> {
  const check = v.check(
    (text: string) => mistakeIn(text) === undefined,
    ({ input }) => mistakeIn(input) ?? "",
  );
  return v.pipe(TEXT, check);
}

export function webhookMembers({ runtime: { model }, settings = {} }: SchemaContext) {
  const known = (): string[] => model.kinds.flatMap((kind) => ["*", ...ACTIONS].map((action) => typeOf(kind, action)));
  const pattern = judgedBy((text) =>
    kindsMatching(model.kinds, [text]).length > 0 ? undefined : unknownNameMessage("event", text, known()),
  );
  const count = `Must be an array of 1 to ${MOST_PATTERNS} event types, such as "${known()[0]}" or "*".`;
  return {
    url: noted(
      "Public, and https.",
      judgedBy((text) => urlMistake(text, isLocalStack(settings))),
    ),
    events: noted(EVENT_TYPES, boundedList(pattern, MOST_PATTERNS, count)),
  };
}

export function webhookChangeMembers(context: SchemaContext) {
  const { url, events } = webhookMembers(context);
  const state = v.picklist(["active", "disabled"], 'Must be "active" or "disabled".');
  return { url: v.optional(url), events: v.optional(events), state: v.optional(state) };
}

/** Null where a pattern would take kinds that are declared later, too. */
export function prefixesFor(kinds: readonly Kind[], patterns: readonly string[]): string[] | null {
  const isOpen = patterns.some((pattern) => pattern.split(".").slice(0, 2).includes("*"));
  return isOpen ? null : kindsMatching(kinds, patterns).map(({ prefix }) => prefix);
}
