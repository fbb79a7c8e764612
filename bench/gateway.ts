// The gateway in a process of its own, so that it doesn't share a thread with the load.
import { startGateway } from "../src/local/gateway/gateway.ts";

const [upstream = "", delayMs] = process.argv.slice(2);
process.title = "gateway";
process.on("disconnect", () => process.exit());
const gateway = await startGateway({ upstream, delayMs: Number(delayMs) });
process.on("message", () => process.send?.(gateway.roundTrips));
process.send?.(gateway.port);
