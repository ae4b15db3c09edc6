// Random documents, spelled in the many ways that people and programs spell them.

import type { Choices } from "../../law/choices.ts";

const ENTITIES = '<!ENTITY word "a&#38;#60;b"><!ENTITY none "">';
const TEXTS = ["x", "two words", " ", "é", "&amp;", "&#233;", "]", ">", "<![CDATA[<]]>", "\n"];
const VALUES = ["", "1", "a b", "&lt;", "&#10;", "é", " x\ty "];
const REMARKS = ["<!-- note -->", "<!--é-->", "<!-- two\n lines -->", "<?go now?>", "<?go?>"];
const DECLARATIONS = ['xmlns="urn:d"', "xmlns=''", 'xmlns:p="urn:p2"', "xmlns:q='urn:q2'"];

interface Style {
  /** One level of indentation, if the document has lines. */
  readonly unit: string | undefined;
  readonly entities: readonly string[];
}

function attributes(choices: Choices, style: Style, depth: number): string {
  const list = choices.shuffled(["k", "id", "p:k", "q:j"]).filter(() => choices.chance(25))
    .map((name) => {
      const quote = choices.pick(['"', "'"]);
      const value = choices.pick([...VALUES, ...style.entities.slice(0, 2)]);
      return `${name}${choices.pick(["=", "=", " = "])}${quote}${value}${quote}`;
    });
  if (depth === 0) list.push('xmlns:p="urn:p"', "xmlns:q='urn:q'");
  if (choices.uses("declarations", 20)) {
    list.push(choices.pick(DECLARATIONS.slice(0, depth ? 4 : 1)));
  }
  if (choices.uses("xml:space", 8)) {
    list.push(`xml:space="${choices.pick(["preserve", "default"])}"`);
  }
  const space = choices.uses("attributes on lines", 10) ? `\n${"  ".repeat(depth + 2)}` : " ";
  return choices.shuffled(list).map((one) => space + one).join("") + choices.pick(["", "", " "]);
}

function content(choices: Choices, style: Style, depth: number): string {
  const kind = depth === 0 && !choices.chance(10) ? 3 : choices.below(depth > 2 ? 2 : 6);
  if (kind === 0) return "";
  const child = (one: Choices) =>
    one.uses("remarks", 25) ? one.pick(REMARKS) : element(one, style, depth + 1);
  const text = (one: Choices) => one.pick([...TEXTS, ...style.entities]);
  const parts = choices.some("part", 5, 60).map(([one]) => one);
  if (kind === 1) {
    return parts.map((one) => one.chance(10) ? one.pick(REMARKS) : text(one)).join("");
  }
  if (kind === 2) return parts.map((one) => one.chance(50) ? child(one) : text(one)).join("");
  const line = (level: number) => style.unit === undefined ? "" : `\n${style.unit.repeat(level)}`;
  return parts.map((one) =>
    (one.uses("blank lines", 15) ? "\n" : "") + line(depth + 1) + child(one) +
    (one.uses("trailing comments", 10) ? " <!-- end -->" : "")
  ).join("") + line(depth);
}

function element(choices: Choices, style: Style, depth: number): string {
  const name = choices.pick(["a", "a", "b", "p:c", "q:a"]);
  const start = `<${name}${attributes(choices.branch("attributes"), style, depth)}`;
  const inside = content(choices.branch("content"), style, depth).replaceAll("]]>>", "]]>&gt;")
    .replace(/(?<!<!\[CDATA\[<)\]\]>/g, "]]&gt;");
  return inside === "" && !choices.chance(30)
    ? `${start}/>`
    : `${start}>${inside}</${name}${choices.chance(10) ? " " : ""}>`;
}

export function randomDocument(choices: Choices): Uint8Array {
  const subset = [
    ...choices.uses("entities", 30) ? [ENTITIES] : [],
    ...choices.uses("markup in entities", 5) ? ['<!ENTITY mark "<b/><!--in-->">'] : [],
    ...choices.uses("attribute lists", 10)
      ? ['<!ATTLIST b k CDATA "given" id NMTOKENS #IMPLIED>']
      : [],
  ].join("");
  const style = {
    unit: choices.pick(["  ", "\t", "    ", undefined]),
    entities: Array.from(
      subset.includes(ENTITIES) ? subset.matchAll(/ENTITY (\w+)/g) : [],
      ([, name]) => `&${name};`,
    ),
  };
  const encoding = choices.uses("encodings", 20) ? choices.pick(["ISO-8859-1", "UTF-16"]) : "UTF-8";
  const remarks = (label: string) => choices.some(label, 2, 20).map(([one]) => one.pick(REMARKS));
  const text = [
    ...encoding !== "UTF-8" || choices.chance(50)
      ? [`<?xml version='1.0' encoding="${encoding}" ?>`]
      : [],
    ...remarks("first"),
    ...subset ? [`<!DOCTYPE a [${subset}]>`, ...remarks("prolog")] : [],
    element(choices.branch("root"), style, 0),
    ...remarks("epilog"),
    ...choices.chance(50) ? [""] : [],
  ].join(style.unit === undefined ? "" : "\n")
    .replaceAll("\n", choices.uses("CRLF", 25) ? "\r\n" : "\n");
  if (encoding === "UTF-8") return new TextEncoder().encode(text);
  const codes = (all: string) => Array.from(all, (char) => char.charCodeAt(0));
  return encoding === "UTF-16"
    ? new Uint8Array(Uint16Array.from(codes(`\ufeff${text}`)).buffer)
    : Uint8Array.from(codes(text));
}
