import type { VNode } from "preact";
import { Keys } from "../admin/keys.tsx";
import { apiPath } from "../model/model.ts";
import { Heading } from "../ui/heading.tsx";

export function KeysPage(): VNode {
  return (
    <>
      <Heading title="API keys" crumbs={[{ label: "Settings" }]} />
      <Keys path={apiPath("/keys")} />
    </>
  );
}
