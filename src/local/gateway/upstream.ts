import { once } from "node:events";
import net from "node:net";
import tls from "node:tls";
import pg from "pg";

/** The one Postgres behind a gateway. */
export interface Upstream {
  readonly host: string;
  readonly port: number;
  readonly ssl: boolean | tls.ConnectionOptions;
}

/** Postgres's SSLRequest message: a length of 8 and the code 80877103. */
const tlsRequest = Buffer.from("0000000804d2162f", "hex");

/** Lets `pg` read the URL, so that `sslmode` and its relatives mean here what they mean to a migration. */
export function parseUpstream(url: string): Upstream {
  const { host, port, ssl } = new pg.Client({ connectionString: url });
  return { host, port, ssl };
}

/** A socket on which Postgres expects its start-up message next. */
export async function connectUpstream({ host, port, ssl }: Upstream): Promise<net.Socket> {
  const socket = host.startsWith("/")
    ? net.connect(`${host}/.s.PGSQL.${port}`)
    : net.connect({ host, port, noDelay: true });
  await once(socket, "connect");
  if (!ssl) return socket;

  socket.write(tlsRequest);
  const [answer] = await Promise.race([once(socket, "data"), once(socket, "close")]);
  if (String(answer) !== "S") {
    socket.destroy();
    throw new Error(`Postgres at ${host}:${port} does not offer TLS. Remove sslmode from its URL.`);
  }
  const servername = net.isIP(host) ? undefined : host;
  const secured = tls.connect({ ...(ssl === true ? {} : ssl), socket, host, servername });
  await once(secured, "secureConnect");
  return secured;
}
