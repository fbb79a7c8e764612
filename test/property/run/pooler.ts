import { once } from "node:events";
import { createServer } from "node:net";
import pg from "pg";

// Every interactive transaction opens a connection, and a new Postgres process costs more than the rest of a sequence.
// This lends each one a process that is already running, as Neon's `-pooler` host does.

const message = (type, body) => {
  const header = Buffer.alloc(5, type);
  header.writeInt32BE(body.length + 4, 1);
  return Buffer.concat([header, body]);
};
const READY = message("Z", Buffer.from("I"));
const SIGNED_IN = Buffer.concat([message("R", Buffer.alloc(4)), READY]);
const TERMINATE = message("X", Buffer.alloc(0));

/** Listens on loopback, and signs every client in as the role of `url`. */
export async function startPooler(url) {
  const [all, idle] = [new Set(), []];

  async function connect() {
    const client = new pg.Client(url);
    await client.connect();
    client.on("error", () => {});
    all.add(client.connection.stream);
    return client.connection.stream.removeAllListeners("data");
  }

  /** Undoes what the client left open. The words in the answer tell it from that of an earlier statement. */
  function giveBack(backend) {
    let heard = Buffer.alloc(0);
    backend.removeAllListeners("data").on("data", (chunk) => {
      heard = Buffer.concat([heard, chunk]);
      if (!heard.includes("given back") || !heard.subarray(-READY.length).equals(READY)) return;
      idle.push(backend.removeAllListeners("data"));
    });
    backend.write(message("Q", Buffer.from("rollback; select 'given back'\0")));
  }

  const server = createServer({ noDelay: true }, (socket) => {
    socket.on("error", () => {});
    socket.once("data", async () => {
      const backend = idle.pop() ?? (await connect());
      if (socket.destroyed) return void idle.push(backend);
      backend.on("data", (chunk) => socket.write(chunk));
      socket.on("data", (chunk) => (chunk.equals(TERMINATE) ? socket.end() : backend.write(chunk)));
      socket.on("close", () => giveBack(backend));
      socket.write(SIGNED_IN);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: Object.assign(new URL(url), { port: server.address().port }).href,
    close() {
      server.close();
      for (const backend of all) backend.destroy();
    },
  };
}
