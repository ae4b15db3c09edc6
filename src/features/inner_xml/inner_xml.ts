import { expected } from "../../model/codec.ts";
import { chain, field } from "../../model/fields.ts";
import type { ConvertibleField } from "../../model/types.ts";
import { mistake } from "../../plan/plan.ts";
import { REST } from "../../plan/slot.ts";
import type { Feature } from "../../session/feature.ts";
import { START } from "../../syntax/parse/tokenizer.ts";
import { readDetachedElement } from "../../tree/read_detached.ts";
import type { XmlNode } from "../../tree/nodes.ts";
import { readLeafNode } from "../../tree/parse.ts";
import { writeUntyped } from "../mixed/untyped.ts";
import { markupOf, nodesOf } from "./markup.ts";

const feature: Feature = {
  resolve(_, slot, home) {
    const uri = home.prefix ? "" : home.namespace;
    slot.builtIn = {
      read: (nodes) => markupOf(nodes as XmlNode[], uri),
      write: (markup) => typeof markup === "string" ? nodesOf(markup, uri) : expected("a string"),
    };
    slot.conversion = chain(slot.builtIn, slot.parts.conversion);
  },

  check({ content }, slot) {
    if (content.steps.some((other) => other !== slot && other.kind !== REST)) {
      mistake("it takes all of the element's content, so the other fields must be attributes");
    }
  },

  take({ tokens }, frame, slot) {
    frame.rest?.pass(slot);
    frame.store(slot, tokens.kind === START ? readDetachedElement(tokens) : readLeafNode(tokens));
    return true;
  },

  write(session, _, __, node) {
    writeUntyped(session, node as XmlNode);
    return true;
  },
};

/**
 * The element's content as a string of markup, which is checked on writing. The string declares the
 * prefixes that it uses. A name without one is in the model's namespace, if that has no prefix.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const note = x.model("note", { body: x.innerXml() });
 * assertEquals(x.deserialize(note, "<note>Do <b>not</b></note>").body, "Do <b>not</b>");
 * ```
 */
export function innerXml(): ConvertibleField<string> {
  return field({ kind: "innerXml", feature });
}
