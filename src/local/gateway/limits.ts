/** The defaults in the source of Neon's proxy. Its documentation allows 64 MB; the lower figure is the safe one. */
export const maxRequestBytes = 10 * 1024 * 1024;
export const maxResponseBytes = 10 * 1024 * 1024;

/** The proxy writes the count as a signed 16-bit integer, although Postgres reads it unsigned. */
export const maxParameters = 32_767;

export const maxConnectionsPerCredential = 20;
export const connectTimeoutMs = 30_000;
