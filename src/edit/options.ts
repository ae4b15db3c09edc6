import type { IdOptions } from "../identity/options.ts";
import type { DeserializeOptions } from "../read/options.ts";

/** How a file is read, and how its saves give IDs to new objects. By default those are random. */
export interface LoadOptions extends DeserializeOptions, IdOptions {
  /**
   * Gives each object that is read the property `$origin`, which names its element. Copies carry it,
   * so that a save never has to guess which element an object stands for. Default `false`.
   */
  readonly track?: boolean;
}

/** How a stream becomes a file that is open for editing. */
export interface LoadStreamOptions extends LoadOptions {
  /** Stops reading, cancels the source, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}
