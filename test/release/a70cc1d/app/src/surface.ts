// Every public type, applied to this application. The tests compile it against the release's declarations and against
// today's source, and compare the two member by member. Following a function that takes or gives a store is too much
// for the compiler, so those are only named here, and worker.ts and calls.ts call them.
import type * as kindred from "kindred-api";
import type * as client from "kindred-api/client";
import type * as events from "kindred-api/events";
import type * as testing from "kindred-api/testing";
import type { booking, invoice, line, member, notice, tool } from "./schema.ts";
import type api from "./worker.ts";

type App = typeof api;
type Extension = Parameters<typeof api.extend<typeof booking>>[1];
/** With every path that can be included, these are too deep as well. They are compared for notices, which have no relation. */
type Including = "findById" | "findManyById" | "findOne" | "findMany" | "findByExample" | `searchBy${string}`;

/** What a program is given. */
export interface Outputs {
  createApi: (...args: Parameters<typeof kindred.createApi>) => void;
  entity: typeof kindred.entity;
  operator: typeof kindred.operator;
  ref: typeof kindred.ref;
  newProblem: (...args: ConstructorParameters<typeof kindred.Problem>) => kindred.Problem;
  Api: Pick<kindred.Api<App>, "scheduled">;
  apiMembers: keyof kindred.Api<App>;
  Variables: keyof kindred.ApiEnv<App>["Variables"];
  Caller: kindred.Caller;
  Entity: Omit<kindred.Entity<(typeof member)["~shape"]>, "table">;
  columns: keyof typeof line.table;
  Id: kindred.Id<"mem">;
  Page: kindred.Page<number>;
  member: kindred.Row<typeof member>;
  tool: kindred.Row<typeof tool>;
  bookings: Omit<kindred.Repository<typeof booking, App>, "under" | "related" | Including>;
  notices: Omit<kindred.Repository<typeof notice, App>, "under" | "related">;
  Store: Omit<kindred.Store<App>, "repo" | "batch" | "transaction">;
  Transaction: Omit<kindred.Transaction<App>, "repo" | "batch" | "transaction">;
  storeMembers: keyof kindred.Store<App>;
  transactionMembers: keyof kindred.Transaction<App>;
  createClient: (options: Parameters<typeof client.createClient<App>>[0]) => void;
  Client: Omit<client.Client<App>, "rental" | "batch">;
  clientBookings: Omit<client.Client<App>["rental"]["bookings"], "under" | "related" | Including>;
  clientNotices: Omit<client.Client<App>["rental"]["notices"], "under" | "related">;
  clientTool: client.Client<App, "v2">["rental"]["tools"]["create"];
  Paged: Omit<client.Paged<kindred.Page<number>>, keyof Promise<unknown>>;
  newProblemError: (...args: ConstructorParameters<typeof client.ProblemError>) => client.ProblemError;
  invoice: kindred.Row<typeof invoice>;
  HookContext: Omit<kindred.HookContext, "store">;
  EntityEvent: events.EntityEvent<typeof invoice>;
  SubscriberContext: Omit<events.SubscriberContext<App>, "store" | "env">;
  eventsMembers: keyof ReturnType<typeof events.createEvents<App>>;
  startTestStack: typeof testing.startTestStack;
  TestTenant: testing.TestTenant;
}

/** What a program supplies. */
export interface Inputs {
  Settings: kindred.Settings;
  ProblemCode: kindred.ProblemCode;
  extensions: keyof Extension;
  hooks: keyof NonNullable<Extension["hooks"]>;
  NewEntity: kindred.NewEntity<typeof booking, App>;
  Changes: kindred.Changes<typeof member>;
  whereBooking: kindred.Where<typeof booking, App>;
  whereTool: kindred.Where<typeof tool>;
  ClientOptions: client.ClientOptions;
  DatabaseRefusal: testing.DatabaseRefusal;
  TestStackOptions: testing.TestStackOptions;
}
