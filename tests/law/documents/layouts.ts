// Prints a document in one of the many ways that mean the same.

import type { Choices } from "../choices.ts";
import type { Child, Element } from "./document.ts";

export interface Layout {
  readonly indent: string;
  readonly newline: string;
  readonly quote: string;
  /** How an empty element ends. */
  readonly close: "/>" | " />" | "></>";
  /** Whether characters beyond ASCII are written as references. */
  readonly isAscii: boolean;
  readonly prolog: string;
  readonly epilog: string;
}

export function randomLayout(choices: Choices): Layout {
  const newline = choices.pick(["\n", "\n", "\r\n"]);
  return {
    indent: choices.pick(["", "  ", "\t", "    "]),
    newline,
    quote: choices.pick(['"', '"', "'"]),
    close: choices.pick(["/>", " />", "></>"] as const),
    isAscii: choices.chance(30),
    prolog: choices.pick(["", '<?xml version="1.0"?>', "<?xml version='1.0' ?><!-- head -->"])
      .replace(/.$/, `$&${newline}`),
    epilog: choices.pick(["", newline, `${newline}<!-- foot -->${newline}`]),
  };
}

const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };

/** White space is added only between the children of the elements that `mayIndent` accepts. */
export function print(
  root: Element,
  layout: Layout,
  mayIndent: (element: Element) => boolean,
): string {
  const { indent, newline, quote, close } = layout;
  const escape = (text: string, special: string) =>
    text.replace(
      new RegExp(`[<>&\r${special}${layout.isAscii ? "\\x80-\\u{10ffff}" : ""}]`, "gu"),
      (character) => ENTITIES[character] ?? `&#${character.codePointAt(0)};`,
    );
  const printNode = (node: Child, margin: string): string => {
    if (node.type === "comment") return `<!--${node.text}-->`;
    if (node.type !== "element") {
      const isCdata = node.type === "cdata" && !/\r|]]>/.test(node.text);
      return (isCdata ? `<![CDATA[${node.text}]]>` : escape(node.text, "")).replaceAll(
        "\n",
        newline,
      );
    }
    const start = `<${node.raw}` + Object.entries(node.attributes)
      .map(([name, value]) => ` ${name}=${quote}${escape(value, `\t\n${quote}`)}${quote}`).join("");
    if (node.children.length === 0) return start + close.replace("</", `</${node.raw}`);
    const isIndented = indent !== "" && mayIndent(node);
    const [inner, outer] = isIndented ? [newline + margin + indent, newline + margin] : ["", ""];
    const content = node.children.map((child) => inner + printNode(child, margin + indent));
    return `${start}>${content.join("")}${outer}</${node.raw}>`;
  };
  return layout.prolog + printNode(root, "") + layout.epilog;
}
