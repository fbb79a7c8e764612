import { createApi, type Settings } from "kindred-api";
import { reading } from "./schema.ts";

const second = (settings: Settings) => (settings as { SECOND_DATABASE_URL?: string }).SECOND_DATABASE_URL;

export default createApi({
  domains: { lab: [reading] },
  databases: {
    // An id's last character is as good as random.
    of: (tenantId, settings) => (/[0-9A-F]$/.test(tenantId) && second(settings)) || settings.DATABASE_URL,
    all: (settings) => [settings.DATABASE_URL, second(settings) ?? settings.DATABASE_URL],
  },
});
