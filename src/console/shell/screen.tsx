import type { VNode } from "preact";
import { TenantPage } from "../admin/tenant-page.tsx";
import { TenantsPage } from "../admin/tenants-page.tsx";
import { CreatePage } from "../entity/create-page.tsx";
import { EntityPage } from "../entity/entity-page.tsx";
import { ImportPage } from "../import/import-page.tsx";
import { KindPage, viewsOf } from "../list/kind-page.tsx";
import { holdsMembers, mayImport } from "../model/abilities.ts";
import { allKinds, offers } from "../model/model.ts";
import { KeysPage } from "../owner/keys-page.tsx";
import { WebhookPage } from "../owner/webhook-page.tsx";
import { WebhooksPage } from "../owner/webhooks-page.tsx";
import { MembersPage } from "../people/members-page.tsx";
import { OWN_TENANTS_PLACE, OwnTenantsPage } from "../people/own-tenants.tsx";
import { hrefOf, type Route } from "../state/route.ts";
import { signInState } from "../state/session.ts";
import { Heading } from "../ui/heading.tsx";
import { Empty } from "../ui/states.tsx";
import { Overview } from "./overview.tsx";

const ID = /^\w+_\w+$/;

/** Chooses what an address shows. */
export function Screen({ route, isOperator }: { route: Route; isOperator: boolean }): VNode {
  const [, first, second = "", last = ""] = route.path.split("/");
  if (isOperator) return first === "tenants" && ID.test(second) ? <TenantPage id={second} /> : <TenantsPage />;
  const { manages, me, credential } = signInState.value.session ?? {};
  const shared = me?.share && allKinds().find(({ prefix }) => me.group?.startsWith(`${prefix}_`));
  if (!first && shared) return <EntityPage key={route.visit} kind={shared} id={me.group ?? ""} />;
  if (route.path === OWN_TENANTS_PLACE && credential?.tenant) return <OwnTenantsPage credential={credential} />;
  if (!first || (first === "tenants" && ID.test(second))) return <Overview key={route.visit} />;
  if (route.path === "/keys" && manages?.keys) return <KeysPage />;
  if (first === "webhooks" && manages?.webhooks)
    return ID.test(second) ? <WebhookPage id={second} /> : <WebhooksPage />;

  const kind = allKinds().find(({ path }) => path === `/${first}/${second}`);
  if (!kind) return <NotFound />;
  if (ID.test(last)) return <EntityPage key={route.visit} kind={kind} id={last} />;
  // The form for a new entity wouldn't show the invitation's link.
  if (holdsMembers(kind) && ["", "new"].includes(last)) return <MembersPage kind={kind} />;
  if (kind.singleId)
    return last === "" ? <EntityPage key={route.visit} kind={kind} id={kind.singleId} /> : <NotFound />;
  if (last === "new" && offers(kind, "create")) return <CreatePage key={route.visit} kind={kind} query={route.query} />;
  if (last === "import" && mayImport(kind)) return <ImportPage kind={kind} />;
  if (last === "" || viewsOf(kind).includes(last)) return <KindPage kind={kind} view={last} route={route} />;
  return <NotFound />;
}

function NotFound(): VNode {
  return (
    <>
      <Heading title="Not found" />
      <div class="card">
        <Empty title="There is nothing at this address">
          <p>The address is wrong, or you have no access here.</p>
          <a href={hrefOf("/")}>Go to the overview</a>
        </Empty>
      </div>
    </>
  );
}
