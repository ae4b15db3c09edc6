// Documents within the limits, each of which would expose one kind of superlinear work.

import type * as x from "@graft/xml";
import { doc, hooked, kept } from "./models.ts";

export interface Shape {
  /** A document of about `size` characters. */
  make(size: number): string;
  /** Default `item`. */
  readonly model?: x.Model<unknown>;
  readonly options?: x.DeserializeOptions;
  /** Whether it is read by `deserializeEach`, in which memory must not grow with the input. */
  readonly isRecords?: boolean;
  /** The code of the error that reading must end with, if any. */
  readonly code?: x.XmlIssueCode;
}

/** Numbered pieces, up to about this many characters. */
export function fill(size: number, piece: (index: number) => string): string {
  const pieces: string[] = [];
  for (let length = 0; length < size; length += pieces.at(-1)!.length) {
    pieces.push(piece(pieces.length));
  }
  return pieces.join("");
}

function times(size: number, piece: string): string {
  return piece.repeat(size / piece.length);
}

function nest(
  depth: number,
  content: string,
  start: (level: number) => string = () => "<e>",
): string {
  return Array.from({ length: depth }, (_, i) => start(i)).join("") + content +
    "</e>".repeat(depth);
}

const root = (content: string): string => nest(1, content);
const goOn: x.DeserializeOptions = { onIssue() {} };
const LONG = "n".repeat(9990);

// deno-fmt-ignore
export const SHAPES: Record<string, Shape> = {
  "many links": {
    make: (size) => root(fill(size, (i) => `<e id="i${i}" to="i${i >> 1}"/>`)),
  },
  "many links to one object": {
    make: (size) => root(`${times(size, '<e to="last"/>')}<e id="last"/>`),
  },
  "one huge list of links": {
    make: (size) => `<e id="self" all="${times(size, "self ")}"/>`,
  },
  "many invalid values": {
    make: (size) => root(times(size, `<e n="x" v="${"v".repeat(84)}"/>`)),
    options: { limits: { issues: Infinity } },
    code: "invalid-value",
  },
  "many dangling links": {
    make: (size) => root(fill(size, (i) => `<e id="i${i}" to="I${i}" v="${"v".repeat(60)}"/>\n`)),
    options: goOn,
  },
  "many duplicate IDs, deep down": {
    make: (size) => nest(size / 2000, times(size, `<e id="i" v="${"v".repeat(84)}"/>`)),
    options: goOn,
  },
  "many namespaces in turn": {
    make: (size) => root(fill(size, (i) => `<p${i}:o xmlns:p${i}="urn:${i}"/>`)),
  },
  "many namespaces in scope": {
    make: (size) => nest(size / 2000, times(size / 2, '<o xmlns:q="u"/>'), (level) =>
      `<e${fill(1000, (i) => ` xmlns:p${level}_${i}="u"`)}>`),
  },
  "long namespace URIs": {
    make: (size) => {
      const uri = LONG.slice(0, size / 502);
      return `<e xmlns:a="${uri}1" xmlns:b="${uri}2">${times(size, '<o a:x="" b:x=""/>')}</e>`;
    },
  },
  "one huge text": { make: (size) => root(`<t>${times(size, "text ")}</t>`) },
  "one huge text of references": { make: (size) => root(`<t>${times(size, "é&lt;]\r\n")}</t>`) },
  "one huge text in sections": { make: (size) => root(`<t>${times(size, "a<![CDATA[b]]>")}</t>`) },
  "one huge attribute": { make: (size) => `<e v="${times(size, "text ")}"/>` },
  "one huge attribute of references": { make: (size) => `<e v="${times(size, "é&lt;'\r\n")}"/>` },
  "one huge comment": { make: (size) => root(`<!--${times(size, "<a-b>")}-->`) },
  "many attributes on each element": {
    make: (size) => root(`<e xmlns:p="u"${fill(size / 100, (i) => ` p:a${i}=""`)}/>`.repeat(100)),
  },
  "many distinct names": { make: (size) => root(fill(size, (i) => `<n${i}/>`)) },
  "ever new names before a record": {
    make: (size) => `<all>${fill(size, (i) => `<n${i} a${i}=""/>`)}<e/></all>`,
    isRecords: true,
  },
  "long names and IDs": {
    make: (size) => root(fill(size, (i) => `<${LONG}${1e6 + i}/><e id="${LONG}${1e6 + i}"/>`)),
  },
  "deep nesting": { make: (size) => root(nest(size / 502, "", () => '<e n="1" v="some text">').repeat(18)) },
  "links to a distant parent": {
    make: (size) => `<doc>${nest(size / 502, times(size, "<o/>"))}</doc>`,
    model: doc,
  },
  "deep hooks": { make: (size) => nest(size / 5000, times(size, "<o>text</o>")), model: hooked },
  "many declarations": {
    make: (size) => `<!DOCTYPE e [${
      fill(size, (i) => `<!ENTITY e${i} "v"><!ATTLIST e a${i} ID #IMPLIED>`)
    }]>${root(times(size / 10, "<e/>"))}`,
  },
  "many entity references": {
    make: (size) => `<!DOCTYPE e [<!ENTITY t "text">]>${root(`<t>${times(size, "and &t;")}</t>`)}`,
  },
  "much kept content": {
    make: (size) => `<e xmlns:p="u">${times(size, '<p:o a="p:b">some text</p:o> and <!--c-->')}</e>`,
    model: kept,
  },
};
