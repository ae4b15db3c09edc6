// What a document says, worked out from `parseTree` with none of the code under test.

import * as x from "@graft/xml";

interface Options {
  readonly ignoresOrder?: boolean;
}

function isRemark(node: x.XmlNode): boolean {
  return node.type === "comment" || node.type === "text" && !!node.instruction;
}

function remarkOf(node: x.XmlNode): string {
  const { text, instruction } = node as x.XmlText;
  return JSON.stringify(instruction ? [instruction.target, instruction.data] : ["!", text]);
}

function hasWords({ children }: x.XmlElement): boolean {
  return children.some((node) =>
    node.type !== "element" && !isRemark(node) && /[^ \t\r\n]/.test(node.text)
  );
}

function elementOf(
  element: x.XmlElement,
  around: { scope: Record<string, string>; preserves: boolean; isInText: boolean },
  options: Options,
): string {
  const entries = Object.entries(element.attributes);
  const scope = { ...around.scope };
  for (const [name, uri] of entries) if (name.startsWith("xmlns:")) scope[name.slice(6)] = uri;
  const attributes = entries.filter(([name]) => !/^xmlns(:|$)/.test(name))
    .map(([name, value]) =>
      JSON.stringify([name.replace(/^(.*):/, (_, p) => `{${scope[p] ?? p}}`), value])
    );
  const space = element.attributes["xml:space"];
  const preserves = space === undefined ? around.preserves : space === "preserve";
  const [texts, parts] = [[""], [] as string[]];
  for (const node of element.children) {
    if (node.type !== "element" && !isRemark(node)) {
      texts[parts.length] += node.text;
      continue;
    }
    const inside = { scope, preserves, isInText: hasWords(element) };
    parts.push(node.type === "element" ? elementOf(node, inside, options) : remarkOf(node));
    texts.push("");
  }
  const hasSpace = texts.some((text) => text !== "" && !text.includes("\n"));
  const isInline = /^(\| ?)*\| (\| ?)*\|$/.test(texts.join("|")) &&
    !element.children.some(isRemark);
  const isData = isInline || preserves || hasWords(element) ||
    hasSpace && (parts.length === 0 || around.isInText);
  const content = texts.flatMap((
    text,
    i,
  ) => [isData && text ? JSON.stringify(text) : "", parts[i] ?? ""])
    .filter(Boolean);
  return `<{${element.name.uri ?? ""}}${element.name.local} ${attributes.sort().join(" ")}>${
    (options.ignoresOrder ? content.sort() : content).join("")
  }</>`;
}

/** Equal for two documents exactly if they differ only in layout, quotes, prefixes and attribute order. */
export function contentOf(input: x.XmlInput, options: Options = {}): string {
  const { prolog = [], root, epilog = [] } = x.parseTree(input);
  const beside = (nodes: readonly (x.XmlNode | x.XmlDoctype)[]) =>
    nodes.map((node) => node.type === "doctype" ? node.text : isRemark(node) ? remarkOf(node) : "")
      .join("");
  return beside(prolog) +
    elementOf(root, { scope: {}, preserves: false, isInText: false }, options) +
    beside(epilog);
}

/** What is left of a text with conflict markers if one side is taken in each. */
export function resolved(text: string, side: "ours" | "theirs"): string {
  return text.replace(
    /^<{7} ours\r?\n([^]*?)^={7}\r?\n([^]*?)^>{7} theirs\r?\n/gm,
    side === "ours" ? "$1" : "$2",
  );
}
