import type { VNode } from "preact";
import { call } from "../api/call.ts";
import { mayReach } from "../model/abilities.ts";
import { allKinds, apiPath, menuNameOf, offers } from "../model/model.ts";
import { domainOperations } from "../model/operations.ts";
import type { Kind, Page } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { OperationButtons } from "../operations/operation-buttons.tsx";
import { hrefOf } from "../state/route.ts";
import { useLoad, useReport } from "../state/use-load.ts";
import { Heading } from "../ui/heading.tsx";

export function Overview(): VNode {
  const kinds = Map.groupBy(allKinds().filter(mayReach), ({ domain }) => domain);
  const operations = domainOperations();
  const domains = new Set([...kinds.keys(), ...[...operations].flatMap(([name, own]) => (own.length > 0 ? name : []))]);
  return (
    <>
      <Heading title="Overview" />
      {[...domains].map((domain) => (
        <section key={domain} class="domain">
          <header>
            <h2>{headingOf(domain)}</h2>
            <div class="buttons">
              <OperationButtons operations={operations.get(domain) ?? []} target={{ place: `/${domain}` }} />
            </div>
          </header>
          <div class="tiles">
            {kinds.get(domain)?.map((kind) => (
              <a key={kind.id} class="card tile" href={hrefOf(kind.path)}>
                {menuNameOf(kind)}
                {offers(kind, "findMany") ? (
                  <Count kind={kind} />
                ) : (
                  <span class="faint">{kind.singleId ? "Open" : "Not listed"}</span>
                )}
              </a>
            ))}
          </div>
        </section>
      ))}
    </>
  );
}

function Count({ kind }: { kind: Kind }): VNode {
  const { value, failure } = useLoad(kind.id, () => call<Page>(apiPath(`${kind.path}?count=true&limit=1&fields=id`)));
  const isForbidden = failure?.code === "forbidden";
  useReport(isForbidden ? undefined : failure);
  if (failure) return <span class="faint">{isForbidden ? "No access" : "Not loaded"}</span>;
  return <strong aria-busy={!value}>{value ? value.total?.toLocaleString() : <span class="pending" />}</strong>;
}
