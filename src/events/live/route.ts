import { SOCKET_PROTOCOL } from "../../auth/credential.ts";
import { asNames, parseParameters } from "../../http/request/query-string.ts";
import type { CrossKindRoute } from "../../http/routes/cross-kind.ts";
import { Problem } from "../../model/problem.ts";
import { response } from "../../openapi/operation.ts";
import { KINDS } from "../../openapi/paths/other-paths.ts";
import { feedKinds } from "../../repository/read/change-feed.ts";
import { LIVE } from "../listeners.ts";
import { fetchObject, requireNamespace } from "../objects.ts";
import type { Watcher } from "./watchers.ts";

export const LIVE_ROUTE: CrossKindRoute = {
  method: "GET",
  path: "/changes/live",
  describe: {
    name: "watchChanges",
    summary: "Be told over a WebSocket when the feed has more",
    description: `Each message \`changed\` means: read \`/changes\`. A browser gives its token as the subprotocols \`${SOCKET_PROTOCOL}\` and \`bearer.{token}\`.`,
    parameters: [KINDS],
    responses: {
      101: response("The socket is open."),
      204: response("The request was for no WebSocket, but one would be accepted."),
    },
  },
  handle: async ({ request, query, settings, session, credential, callerContext }) => {
    requireNamespace(settings);
    const { kinds } = parseParameters(query, { kinds: asNames });
    feedKinds(callerContext, kinds);
    await session.verify();
    // A browser is not told why its socket was refused, so a client asks again in this way.
    if (request.headers.get("Upgrade")?.toLowerCase() !== "websocket") return { status: 204 };
    const watcher: Watcher = { credential, kinds };
    if (JSON.stringify(watcher).length > 8_000) throw new Problem("too_large", "The token is too large for a socket.");
    const offered = request.headers.get("Sec-WebSocket-Protocol")?.split(/\s*,\s*/) ?? [];
    const call = { tenant: credential.tenant, name: LIVE, method: "join", args: [watcher] };
    const { webSocket } = (await fetchObject(settings, call, { Upgrade: "websocket" })) as { webSocket?: object };
    const headers = offered.includes(SOCKET_PROTOCOL) ? { "Sec-WebSocket-Protocol": SOCKET_PROTOCOL } : undefined;
    return { status: 101, webSocket, headers };
  },
};
