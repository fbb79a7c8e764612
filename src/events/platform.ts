// The parts of Cloudflare's Durable Objects that are used here. Its own types would clash with those of Node, and its
// base class can't be imported by a script that loads the Worker's module.

export type SqlValue = string | number | null;

export interface ObjectStorage {
  readonly kv: { get<Value>(key: string): Value | undefined; put(key: string, value: unknown): void };
  readonly sql: { exec<Row>(query: string, ...values: SqlValue[]): { toArray(): Row[] } };
  transactionSync(work: () => void): void;
  getAlarm(): Promise<number | null>;
  setAlarm(time: number): Promise<void>;
  deleteAlarm(): Promise<void>;
  deleteAll(): Promise<void>;
}

export interface ServerSocket {
  readonly readyState: number;
  send(message: string): void;
  close(code: number, reason: string): void;
  serializeAttachment(value: unknown): void;
  deserializeAttachment(): unknown;
}

export interface ObjectState {
  readonly storage: ObjectStorage;
  acceptWebSocket(socket: ServerSocket): void;
  getWebSockets(): ServerSocket[];
  setWebSocketAutoResponse(pair: object): void;
}

export interface ObjectNamespace {
  idFromName(name: string): { toString(): string };
  getByName(
    name: string,
    options: { locationHint?: string },
  ): { fetch(url: string, init: RequestInit): Promise<Response> };
}

export const workerd = globalThis as unknown as {
  WebSocketPair: new () => { 0: object; 1: ServerSocket };
  WebSocketRequestResponsePair: new (request: string, response: string) => object;
};
