import type { IdOptions } from "../identity/options.ts";
import type { DeserializeOptions } from "../read/options.ts";

/** How a file is read, and how its saves give IDs to new objects. By default those are random. */
export interface LoadOptions extends DeserializeOptions, IdOptions {}
