import { defineCommand } from "citty";
import { diagnoseDatabase } from "../../migrations/doctor.ts";
import { adminClient } from "../admin/admin-client.ts";
import { apiUrl } from "../api-client.ts";
import { checkDeployment } from "../deploy/check/check-deployment.ts";
import { parseSamples, SAMPLE_OPTION } from "../deploy/check/sample-entities.ts";
import { progressPrinter } from "./progress.ts";

export const doctorCommand = defineCommand({
  meta: {
    name: "doctor",
    description:
      "Check the roles, row security, migrations and rollups of the database at DATABASE_URL, or the API at --url",
  },
  args: {
    folder: { type: "string", default: "drizzle", description: "The folder of migrations" },
    repair: { type: "boolean", description: "First put wrong rollups, roots and deletion marks right" },
    url: {
      type: "string",
      description: "Try the API that is served there, on throwaway tenants, and not the database",
    },
    sample: SAMPLE_OPTION,
  },
  run: async ({ args }) => {
    if (args.url !== undefined) {
      if (args.repair) throw new Error("--repair works on the database at DATABASE_URL. Leave out --url.");
      const samples = parseSamples(args.sample);
      return checkDeployment({ url: apiUrl(args.url), admin: adminClient(args.url), samples, print: console.log });
    }
    if (args.sample !== undefined) throw new Error("--sample is for the check of a running API. Give its --url.");
    const url = process.env.DATABASE_URL;
    const remedy = "Set DATABASE_URL to the connection string of the database's owner, or of the Worker.";
    if (!url) throw new Error(remedy);
    if (!URL.canParse(url)) throw new Error(`DATABASE_URL is not a URL. ${remedy}`);
    const findings = await diagnoseDatabase(url, args.folder, {
      repair: args.repair,
      onProgress: progressPrinter(console.error),
    });
    console.log(findings.join("\n") || "The Worker's role, row security, triggers and migrations are in order.");
    if (findings.length > 0) process.exitCode = 1;
  },
});
