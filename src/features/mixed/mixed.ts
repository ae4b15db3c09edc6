import { field } from "../../model/fields.ts";
import type { ConvertibleField, ModelRef } from "../../model/types.ts";
import type { Feature } from "../../session/feature.ts";
import { MISSING } from "../../session/read_frame.ts";
import { CDATA, START, TEXT } from "../../syntax/parse/tokenizer.ts";
import { readDetachedElement } from "../../tree/read_detached.ts";
import type { XmlElement, XmlNode } from "../../tree/nodes.ts";
import { checkUnclaimed, writeUntyped } from "./untyped.ts";

const feature: Feature = {
  take({ tokens }, frame, slot) {
    const { kind } = tokens;
    if (kind === START ? slot.planSet !== undefined : kind !== TEXT && kind !== CDATA) return false;
    const item = kind === START ? readDetachedElement(tokens) : tokens.text();
    const items = frame.values[slot.index] as unknown[] | typeof MISSING;
    const isAfterText = items !== MISSING && typeof items.at(-1) === "string";
    if (typeof item === "string" && isAfterText && !frame.rest?.hasJustKept) {
      items[items.length - 1] += item;
    } else if (item !== "") {
      frame.rest?.pass(slot);
      frame.store(slot, item);
    }
    return true;
  },

  write(session, plan, slot, item) {
    if (typeof item === "string") session.emitter.text(item);
    else if (slot.planSet !== undefined) return false;
    else {
      checkUnclaimed(session, item as XmlNode, plan.content);
      writeUntyped(session, item as XmlNode);
    }
    return true;
  },
};

/** Text and untyped child elements, interleaved. */
export function mixed(): ConvertibleField<(string | XmlElement)[]>;
/** Text and a model's elements, interleaved. */
export function mixed<T>(model: ModelRef<T>): ConvertibleField<(string | T)[]>;
export function mixed(model?: ModelRef<unknown>): ConvertibleField<unknown[]> {
  return field({ kind: "mixed", content: model, feature });
}
