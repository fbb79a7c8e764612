export const MEDIA_TYPES = {
  csv: "text/csv",
  ndjson: "application/x-ndjson",
  json: "application/json",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
} as const;

export type Format = keyof typeof MEDIA_TYPES;

export const EXPORT_FORMATS = ["csv", "ndjson", "xlsx"] as const;
