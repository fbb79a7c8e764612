import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

/** Listens on a loopback port and lets it go again. Fails if it is taken; 0 finds a free one. */
export async function probePort(port: number): Promise<number> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = server.address() as AddressInfo;
  await once(server.close(), "close");
  return address.port;
}
