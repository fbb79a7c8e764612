import { createApi, type Id, type Settings } from "kindred-api";
import { createClient } from "kindred-api/client";
import { createEvents, type SubscriberContext } from "kindred-api/events";
import { expectTypeOf } from "vitest";
import { item, order, productTag } from "../../src/app/schema.ts";
import api from "../../src/app/worker.ts";
import { letter } from "../support/models/herald/schema.ts";

interface Env extends Settings {
  MAIL_TOKEN: string;
}

const events = createEvents(api)
  .subscribe("one", order, ["create", "update"], async ({ id, kind, action, changes }, { store }) => {
    expectTypeOf([id, kind, action] as const).toEqualTypeOf<readonly [Id<"ord">, "order", "create" | "update"]>();
    expectTypeOf(changes.name).toEqualTypeOf<{ from: string | null; to: string } | undefined>();
    await store.repo(item).under(id).count();
    // @ts-expect-error: no such field
    changes.weight;
  })
  .subscribe("two", item, ["delete"], (_event, { env }: SubscriberContext<typeof api, Env>) => env.MAIL_TOKEN);
events.subscribe("links", productTag, ["delete"], ({ parentId, tagId }) => {
  expectTypeOf([parentId, tagId] as const).toEqualTypeOf<readonly [Id<"prd">, Id<"tag">]>();
});
// @ts-expect-error: a root has no parent
events.subscribe("roots", order, ["delete"], ({ parentId }) => parentId);
// @ts-expect-error: no such action
events.subscribe("three", order, ["ship"], () => {});
// @ts-expect-error: not an entity of this API
events.subscribe("four", letter, ["create"], () => {});

const client = createClient<typeof api>({ url: "", token: "" });
client.changes.live({ kinds: ["order", "package"] });
client.changes({ kinds: ["item"], cursor: "now" });
// @ts-expect-error: no such kind
client.changes.live({ kinds: ["orders"] });
expectTypeOf((await client.webhooks.create({ url: "", events: ["*"] })).secret).toBeString();

const jwt = { identify: (_claims: object, env: Env) => ({ organization: env.MAIL_TOKEN }) };
createApi({ domains: { post: [letter] }, jwt });
// @ts-expect-error: JWTs need identify
createApi({ domains: { post: [letter] }, jwt: { skipAudienceCheck: true } });
