import { defineConfig } from "vitest/config";
import base from "../vitest.config.ts";

// Apart from `npm test`, since a browser takes minutes. Each has several processes, so fewer files run at once.
export default defineConfig({ ...base, test: { ...base.test, include: ["test/console/*.journey.ts"], maxWorkers: 2 } });
