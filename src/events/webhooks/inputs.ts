import * as v from "valibot";
import { isLocalStack } from "../../auth/local-stack.ts";
import type { AuthenticatedRequest } from "../../http/request/authenticated-request.ts";
import { readJsonBody } from "../../http/request/body.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { parseObject } from "../../model/input/parse-object.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { storableText } from "../../model/values/text.ts";
import type { Schema } from "../../model/values/value-type.ts";
import { ACTIONS, kindsMatching, typeOf } from "../event-types.ts";
import type { WebhookChanges } from "./manage.ts";
import { urlMistake } from "./url.ts";

export const MOST_PATTERNS = 100;

function judgedBy(mistakeIn: (text: string) => string | undefined): Schema<string> {
  const check = v.check(
    (text: string) => mistakeIn(text) === undefined,
    ({ input }) => mistakeIn(input) ?? "",
  );
  return v.pipe(storableText, check);
}

function fieldsOf({ runtime: { model }, settings }: AuthenticatedRequest): {
  url: Schema<string>;
  events: Schema<string[]>;
} {
  const known = (): string[] => model.kinds.flatMap((kind) => ["*", ...ACTIONS].map((action) => typeOf(kind, action)));
  const pattern = judgedBy((text) =>
    kindsMatching(model.kinds, [text]).length > 0 ? undefined : unknownNameMessage("event", text, known()),
  );
  const count = `Must be an array of 1 to ${MOST_PATTERNS} event types, such as "${known()[0]}" or "*".`;
  return {
    url: judgedBy((text) => urlMistake(text, isLocalStack(settings))),
    events: v.pipe(
      v.array(v.unknown(), count),
      v.minLength(1, count),
      v.maxLength(MOST_PATTERNS, count),
      v.array(pattern),
    ),
  };
}

export async function readNewWebhook(incoming: AuthenticatedRequest): Promise<{ url: string; events: string[] }> {
  return parseObject(fieldsOf(incoming), await readJsonBody(incoming.request));
}

export async function readWebhookChanges(incoming: AuthenticatedRequest): Promise<WebhookChanges> {
  const { url, events } = fieldsOf(incoming);
  const state = v.picklist(["active", "disabled"], 'Must be "active" or "disabled".');
  const fields = { url: v.optional(url), events: v.optional(events), state: v.optional(state) };
  return parseObject(fields, await readJsonBody(incoming.request));
}

/** Null where a pattern would take kinds that are declared later, too. */
export function prefixesFor(kinds: readonly Kind[], patterns: readonly string[]): string[] | null {
  const isOpen = patterns.some((pattern) => pattern.split(".").slice(0, 2).includes("*"));
  return isOpen ? null : kindsMatching(kinds, patterns).map(({ prefix }) => prefix);
}
