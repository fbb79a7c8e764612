// Files take turns in one process, so that packages are loaded once. This runs before each, to undo what the last left.
import { vi } from "vitest";

vi.useRealTimers();
vi.restoreAllMocks();
vi.unstubAllEnvs();
vi.unstubAllGlobals();
// The project's own modules start afresh, with their state: the last key drawn under a false clock, for one.
vi.resetModules();
