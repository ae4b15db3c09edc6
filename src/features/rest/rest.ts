import { field } from "../../model/fields.ts";
import type { Field } from "../../model/types.ts";
import type { RestFeature } from "../../session/feature.ts";
import { restCollector } from "./read.ts";
import type { Rest } from "./types.ts";
import { restOfObject } from "./write.ts";

const feature: RestFeature = {
  reader: restCollector,
  derive: (_, frame) => frame.rest!.finish(frame.text),
  writer: restOfObject,
};

/** Attributes and children that no field names, kept and written back in place, if there are any. */
export function rest(): Field<Rest | undefined> {
  return field({ kind: "rest", feature });
}
