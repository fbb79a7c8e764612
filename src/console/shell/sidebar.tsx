import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { ROOT } from "../api/http.ts";
import { mayReach } from "../model/abilities.ts";
import { allKinds, menuNameOf } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { OWN_TENANTS_PLACE } from "../people/own-tenants.tsx";
import { SignOutButton } from "../sign-in/sign-out-button.tsx";
import { hrefOf, mayLeave, type Route } from "../state/route.ts";
import { type Me, type Session, signIn } from "../state/session.ts";
import { Icon } from "../ui/icon.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { Select } from "../ui/select.tsx";
import { announceFailure } from "../ui/toast.tsx";

export function Sidebar({ session, route }: { session: Session; route: Route }): VNode {
  const { outline, title, credential, me, manages } = session;
  const settings = [
    ...(manages?.keys ? [["/keys", "API keys"]] : []),
    ...(manages?.webhooks ? [["/webhooks", "Webhooks"]] : []),
  ];
  const [isOpen, setOpen] = useState(false);
  useLayoutEffect(() => setOpen(false), [route]);
  return (
    <header class={isOpen ? "sidebar open" : "sidebar"}>
      <div class="brand">
        <img src="icon.svg" alt="" width="26" height="26" />
        <p class="who">
          <strong title={me?.tenant.id}>{me?.tenant.name ?? `${title} console`}</strong>
          {me && (
            <span title={`${me.actor}, with the scopes: ${me.scopes.join(", ") || "none"}`}>{standingOf(me)}</span>
          )}
        </p>
        <button type="button" class="quiet" aria-label="Menu" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <Icon name={isOpen ? "close" : "menu"} />
        </button>
      </div>
      <nav aria-label="Main">
        {credential.tenant && (
          <a href={hrefOf(OWN_TENANTS_PLACE)} aria-current={route.path === OWN_TENANTS_PLACE ? "page" : undefined}>
            Switch tenant
          </a>
        )}
        <a href={hrefOf("/")} aria-current={route.path === "/" || !outline ? "page" : undefined}>
          {me?.share ? "Shared with you" : outline ? "Overview" : "Tenants"}
        </a>
        {[...Map.groupBy(allKinds().filter(mayReach), ({ domain }) => domain)].map(([domain, kinds]) => (
          <div key={domain}>
            <p class="overline">{headingOf(domain)}</p>
            <Branches kinds={kinds} path={route.path} />
          </div>
        ))}
        {settings.length > 0 && <p class="overline">Settings</p>}
        {settings.map(([place = "", label]) => (
          <a key={place} href={hrefOf(place)} aria-current={route.path.startsWith(place) ? "page" : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <div class="foot">
        {outline && outline.versions.length > 1 && (
          <Labelled label="API version">
            {(tie) => (
              <Select
                {...tie}
                choices={outline.versions.map((version) => [version, version])}
                value={outline.version}
                onPick={(version) => mayLeave() && signIn({ ...credential, version }).catch(announceFailure)}
              />
            )}
          </Labelled>
        )}
        {credential.person?.email && (
          <p class="zone person" title={credential.person.email}>
            {credential.person.email}
          </p>
        )}
        {me && <p class="zone">Times are in {me.tenant.timeZone}</p>}
        <a href={`${ROOT}/docs`}>API reference</a>
        <SignOutButton />
      </div>
    </header>
  );
}

function standingOf({ roles, scopes, share }: Me): string {
  if (share) return "A shared link";
  if (roles.length > 0) return `${roles.length > 1 ? "Roles" : "Role"}: ${roles.join(", ")}`;
  return scopes.includes("*") ? "All scopes" : `Scopes: ${scopes.join(", ") || "none"}`;
}

/** A domain's kinds, each below its parent. */
function Branches({ kinds, parent, path }: { kinds: readonly Kind[]; parent?: Kind; path: string }): VNode | null {
  const level = kinds.filter((kind) => kinds.find(({ id }) => id === kind.parent) === parent);
  if (level.length === 0) return null;
  return (
    <ul>
      {level.map((kind) => (
        <li key={kind.id}>
          <a href={hrefOf(kind.path)} aria-current={`${path}/`.startsWith(`${kind.path}/`) ? "page" : undefined}>
            {menuNameOf(kind)}
          </a>
          <Branches kinds={kinds} parent={kind} path={path} />
        </li>
      ))}
    </ul>
  );
}
