export interface LocalStackSettings {
  /** The local stack sets this to `true`. It allows a weak admin token, and outgoing requests to this machine, as for a JWKS. */
  readonly KINDRED_LOCAL_STACK?: string;
}

export function isLocalStack({ KINDRED_LOCAL_STACK }: LocalStackSettings): boolean {
  return KINDRED_LOCAL_STACK === "true";
}
