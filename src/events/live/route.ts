import { SOCKET_PROTOCOL } from "../../auth/credential.ts";
import { route } from "../../http/routes/define-route.ts";
import { INSIDERS } from "../../http/routes/permission.ts";
import { Problem } from "../../model/problem.ts";
import { feedKinds } from "../../repository/read/change-feed.ts";
import { kindsParameter } from "../../routes/schemas.ts";
import { LIVE } from "../listeners.ts";
import { fetchObject, requireNamespace } from "../objects.ts";
import type { Watcher } from "./watchers.ts";

export const LIVE_ROUTE = route({
  name: "watchChanges",
  method: "GET",
  on: "api",
  path: "changes/live",
  needs: INSIDERS,
  summary: "Be told over a WebSocket when the feed has more",
  description: `Each message \`changed\` means: read \`/changes\`. A browser gives its token as the subprotocols \`${SOCKET_PROTOCOL}\` and \`bearer.{token}\`.`,
  query: kindsParameter,
  output: () => ({
    101: ["The socket is open."],
    204: ["The request was for no WebSocket, but one would be accepted."],
  }),
  handle: async ({ request, settings, session, credential, callerContext }, { options: { kinds } }) => {
    requireNamespace(settings);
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
});
