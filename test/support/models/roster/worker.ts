import { createApi } from "kindred-api";
import { createEvents } from "kindred-api/events";
import { declareWorker } from "./declare-worker.ts";
import { lesson, need, pause, receipt, shift, site, skill } from "./schema.ts";

const record = (event, { store }) => store.repo(receipt).create({ call: JSON.stringify(event) });

function deploy(domain, name) {
  const api = createApi({
    domains: { [domain]: [declareWorker(name)], plan: [skill, site, shift, pause, need, lesson, receipt] },
    ownersManageKeys: true,
  }).roles({
    keeper: {
      "plan.sites": { can: ["read"], rows: ({ actor }) => ({ keeper: actor }) },
      "plan.shifts": { can: ["read"] },
    },
    lister: { "plan.sites": { can: ["list"] } },
    outsider: { "plan.skills": { can: ["read"] } },
  });
  const Events = createEvents(api)
    .subscribe("shifts", shift, ["create"], record)
    .subscribe("lessons", lesson, ["delete"], record);
  return { api, Events };
}

const deployments = new Map();

/** The variable NAME, such as `staff.employee`, plays a deploy in which `lab.worker` has been renamed. */
function deploymentOf({ NAME = "lab.worker" }) {
  if (!deployments.has(NAME)) deployments.set(NAME, deploy(...NAME.split(".")));
  return deployments.get(NAME);
}

/** With the variable STORED_WITHOUT_NAMES, a webhook is found as release 0.1 stored it. */
export class Events {
  constructor(state, env) {
    const { kv } = state.storage;
    const { names, ...released } = kv.get("webhook") ?? {};
    if (env.STORED_WITHOUT_NAMES && names) kv.put("webhook", released);
    this.object = new (deploymentOf(env).Events)(state, env);
  }

  fetch(request) {
    return this.object.fetch(request);
  }

  alarm() {
    return this.object.alarm();
  }

  webSocketClose(socket) {
    this.object.webSocketClose(socket);
  }
}

export default {
  fetch: (request, env, context) => deploymentOf(env).api.fetch(request, env, context),
  scheduled: (controller, env) => deploymentOf(env).api.scheduled(controller, env),
};
