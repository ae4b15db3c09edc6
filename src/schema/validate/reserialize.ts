// libxml2 never sees a user's own text. Graft reads it, and writes it again as UTF-8 with no DOCTYPE,
// so there is no entity left to load. Line breaks stand only in chosen start tags, so that a line
// number in a report names an element.

import type { XmlElement, XmlNode } from "../../tree/nodes.ts";

function escape(text: string): string {
  return text.replace(/[&<>"\t\r\n]/g, (char) => `&#${char.charCodeAt(0)};`);
}

export interface Reserialized {
  readonly bytes: Uint8Array;
  /** The ordinal of the first element on each line, by its number. */
  readonly ordinals: readonly number[];
}

export function reserialize(
  root: XmlElement,
  startsLine: (ordinal: number) => boolean,
  replaced?: ReadonlyMap<XmlElement, Record<string, string>>,
): Reserialized {
  const ordinals = [0, 0];
  let text = "";
  let ordinal = 0;
  for (const stack: (XmlNode | string)[] = [root]; stack.length > 0;) {
    const node = stack.pop()!;
    if (typeof node === "string") text += node;
    else if (node.type === "element") {
      text += `<${node.name.raw}`;
      if (startsLine(ordinal)) {
        text += "\n";
        ordinals.push(ordinal);
      }
      ordinal++;
      for (const [name, value] of Object.entries(replaced?.get(node) ?? node.attributes)) {
        text += ` ${name}="${escape(value)}"`;
      }
      text += ">";
      stack.push(`</${node.name.raw}>`);
      for (let i = node.children.length; i-- > 0;) stack.push(node.children[i]);
    } else if (node.type !== "comment") text += escape(node.text);
  }
  return { bytes: new TextEncoder().encode(text), ordinals };
}
