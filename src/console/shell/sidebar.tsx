import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { ROOT } from "../api/http.ts";
import { mayReach } from "../model/abilities.ts";
import { allKinds, menuNameOf } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { go, hrefOf, mayLeave, type Route } from "../state/route.ts";
import { type Me, type Session, signIn, signOut } from "../state/session.ts";
import { Icon } from "../ui/icon.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { Select } from "../ui/select.tsx";
import { announceFailure } from "../ui/toast.tsx";

export function Sidebar({ session, route }: { session: Session; route: Route }): VNode {
  const { outline, title, token, me, manages } = session;
  const settings = [
    ...(manages?.keys ? [["/keys", "API keys"]] : []),
    ...(manages?.webhooks ? [["/webhooks", "Webhooks"]] : []),
  ];
  const [isOpen, setOpen] = useState(false);
  useLayoutEffect(() => setOpen(false), [route]);
  const leave = (): void => {
    if (!mayLeave()) return;
    signOut();
    go("/");
  };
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
        <a href={hrefOf("/")} aria-current={route.path === "/" || !outline ? "page" : undefined}>
          {outline ? "Overview" : "Tenants"}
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
                onPick={(version) => mayLeave() && signIn(token, version).catch(announceFailure)}
              />
            )}
          </Labelled>
        )}
        {me && <p class="zone">Times are in {me.tenant.timeZone}</p>}
        <a href={`${ROOT}/docs`}>API reference</a>
        <button type="button" onClick={leave}>
          Sign out
        </button>
      </div>
    </header>
  );
}

function standingOf({ role, scopes }: Me): string {
  if (role !== null) return `Role: ${role}`;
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
