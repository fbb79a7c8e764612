import type api from "../../src/app/worker.ts";
import { createClient } from "../../src/client/index.ts";
import { interleave, medianTime, send } from "../load.ts";
import { figure, report } from "../report.ts";
import type { Rig } from "../rig.ts";
import { newKeys, seed } from "../seed.ts";

const CALLS = 10;
const SIZES = [1_000, 50_000];
const TEXTS = { "A number": "777", "A common word": "order", "A word that nothing has": "zebra" };

/** The console's searches: across kinds, and in one list. Each order has three items, with a package each. */
export async function measureSearch(rig: Rig, runs: number): Promise<void> {
  const script = await rig.bundle("src/app/worker.ts");
  for (const orders of SIZES) {
    const [key = ""] = newKeys(1);
    const database = await rig.database(`search_${orders}`);
    await seed(database, { keys: [key], orders, withRelations: true });
    const url = await rig.worker(script, database, await rig.gateway(0));
    const client = createClient<typeof api>({ url, token: key });
    const get = (path: string) => () => send({ url: `${url}/api/v1${path}`, key });
    const rows: string[][] = [];
    for (const [name, text] of Object.entries(TEXTS)) {
      const attempts = [
        get(`/me/search?q=${text}`),
        () => client.me.search(text),
        get(`/sales/orders?lookup=${text}`),
        get(`/sales/orders?search=${text}`),
      ];
      const times = await interleave(attempts, runs, (attempt) => medianTime(attempt, CALLS));
      rows.push([name, ...times.map((ms) => figure(ms, 1))]);
    }
    const head = ["", "`/me/search`", "The same, typed client", "Orders by `lookup`", "Orders by `search`"];
    report(`Median ms, ${orders.toLocaleString("en")} orders`, head, rows);
  }
}
