export * from "./go.ts";
export * from "./sales.ts";
export * from "./venue.ts";
