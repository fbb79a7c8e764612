export const MEDIA_TYPES = { csv: "text/csv", ndjson: "application/x-ndjson" } as const;

export type Format = keyof typeof MEDIA_TYPES;
