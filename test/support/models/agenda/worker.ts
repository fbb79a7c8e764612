import { createApi } from "kindred-api";
import { meeting, point, speaker, topic, turn } from "./schema.ts";

const agenda = () => createApi({ domains: { agenda: [speaker, meeting, topic, point, turn] } });
const WRITING = ["read", "write"] as const;

const api = agenda()
  .version("v2", topic, { rename: { position: "rank" } })
  .roles({
    guest: {
      "agenda.meetings": { can: WRITING },
      "agenda.topics": { can: WRITING, rows: () => ({ isSecret: false }) },
    },
    visitor: {
      "agenda.meetings": { can: ["read"] },
      "agenda.topics": { can: ["read"], readable: ["title"] },
    },
    scribe: {
      "agenda.meetings": { can: WRITING },
      "agenda.topics": { can: WRITING, writable: ["title"] },
    },
  });

/** The same, with hooks that change nothing. */
const idle = async () => {};
const HOOKS = ["Create", "Update", "Delete", "Restore"].flatMap((event) => [`before${event}`, `after${event}`]);
api.route("/hooked", agenda().extendAll({ hooks: Object.fromEntries(HOOKS.map((name) => [name, idle])) }));

export default api;
