import { manifest } from "../own-package.ts";
import { runCli } from "./run.ts";

await runCli(process.argv.slice(2), {
  meta: { name: "kindred", version: manifest.version, description: "Run, migrate and administer a Kindred API" },
  subCommands: {
    init: async () => (await import("./init/command.ts")).initCommand,
    dev: async () => (await import("./dev/command.ts")).devCommand,
    generate: async () => (await import("./migrations/generate-command.ts")).generateCommand,
    migrate: async () => (await import("./migrations/commands.ts")).migrateCommand,
    deploy: async () => (await import("./deploy/command.ts")).deployCommand,
    doctor: async () => (await import("./migrations/doctor-command.ts")).doctorCommand,
    openapi: async () => (await import("./openapi.ts")).openApiCommand,
    tenant: async () => (await import("./admin/tenant-command.ts")).tenantCommand,
    key: async () => (await import("./admin/key-command.ts")).keyCommand,
    listen: async () => (await import("./listen.ts")).listenCommand,
    import: async () => (await import("./transfer/import-command.ts")).importCommand,
    export: async () => (await import("./transfer/export-command.ts")).exportCommand,
  },
});
