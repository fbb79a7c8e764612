export const SUBSCRIBERS_OPTION = {
  type: "string",
  description: "on or off: whether the application's subscribers run. They are off on data that another Worker serves",
} as const;

export function parseSubscribers(text: string | undefined): boolean | undefined {
  if (text === undefined || text === "on" || text === "off") return text === undefined ? undefined : text === "on";
  throw new Error("--subscribers must be on or off.");
}
