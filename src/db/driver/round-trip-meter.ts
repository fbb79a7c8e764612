import type { Driver } from "./neon-driver.ts";

/** What a request has spent on the database. */
export interface RoundTripMeter {
  roundTrips: number;
  milliseconds: number;
}

/** The same driver, adding to `meter`. Opening a WebSocket counts as one round trip, although TLS takes more. */
export function metered(driver: Driver, meter: RoundTripMeter): Driver {
  const measure = async <Result>(trip: Promise<Result>): Promise<Result> => {
    const start = Date.now();
    try {
      return await trip;
    } finally {
      meter.roundTrips += 1;
      meter.milliseconds += Date.now() - start;
    }
  };
  return {
    shapes: driver.shapes,
    batch: (statements, mode) => measure(driver.batch(statements, mode)),
    value: (statement, timeoutMs) => measure(driver.value(statement, timeoutMs)),
    connect: async () => {
      const { send, close } = await measure(driver.connect());
      return { send: (statements) => measure(send(statements)), close };
    },
  };
}
