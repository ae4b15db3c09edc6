import { readWithLibxml2 } from "./libxml2.ts";
import type { Random } from "./random.ts";
import { SEEDS } from "./seeds.ts";

const CHARACTERS = [
  ..."<>&;\"'=/!?-[]%#:()|,*+. \t\r\nax1_\0\x01\x7f\x85\xa0·×\u0300\u2028\ufeff\uffff😀",
];
// deno-fmt-ignore
const WORDS = [
  "<a>", "</a>", "<b/>", "<p:b/>", "<!--", "-->", "<!--c-->", "<?p d?>", "<?xml ", "?>", "<![CDATA[",
  "]]>", "<![CDATA[]]>", "&amp;", "&lt;", "&e;", "&m;", "&t;", "&x;", "&u;", "%d;", "%l;", "%x;",
  "&#0;", "&#9;", "&#13;", "&#32;", "&#37;", "&#38;", "&#39;", "&#60;", "&#xD800;", "&#xFFFE;",
  "&#x10FFFF;", "&#x110000;", "\r\n", ' a="1"', ' p:a="1"', ' xmlns=""', ' xmlns="urn:p"',
  ' xmlns:p="urn:q"', ' xmlns:p=""', "xml:", "xmlns:", ' standalone="yes"', ' standalone="no"',
  ' encoding="UTF-8"', ' encoding="ISO-8859-1"', '<?xml version="1.0"?>', "<!DOCTYPE a>",
  '<!ENTITY e "<b/>">', '<!ENTITY e "&e;">', '<!ENTITY % d "">', '<!ATTLIST a a NMTOKEN " 1 ">',
  '<!ATTLIST b xmlns CDATA "urn:b">', ' SYSTEM "s"', "#PCDATA", "#FIXED ", "#IMPLIED", "CDATA",
  '<item id="a"/>', ' like="b"', ' xsi:nil="1"',
];

/** Code points, or whole words and tags, which more often leave a document well-formed. */
function piecesOf(text: string, random: Random): string[] {
  const pattern = random.pick([/./gsu, /\w+|./gsu, /<[^<>]*>| [\w:]+="[^"]*"|&#?\w+;|./gsu]);
  return text.match(pattern) ?? [];
}

function edit(text: string, random: Random): string {
  const pieces = piecesOf(text, random);
  const at = random.below(pieces.length + 1);
  const span = (from: string[]): string[] =>
    from.slice(random.below(from.length)).slice(0, 1 + random.below(6));
  random.pick<() => unknown>([
    () => pieces.splice(at, 1),
    () => pieces.splice(at, 1 + random.below(8)),
    () => pieces.splice(at, random.below(2), random.pick(CHARACTERS)),
    () => pieces.splice(at, random.below(2), random.pick(WORDS)),
    () => pieces.splice(at, 0, random.pick(WORDS)),
    () => pieces.splice(at, 0, ...span(pieces)),
    () => pieces.splice(at, 1, random.pick(pieces)),
    () => pieces.splice(at, random.below(3), ...span(piecesOf(random.pick(SEEDS), random))),
  ])();
  return pieces.join("");
}

function utf16(text: string, isLittleEndian: boolean): Uint8Array {
  const marked = `\ufeff${text.replace("UTF-8", "UTF-16")}`;
  const view = new DataView(new ArrayBuffer(marked.length * 2));
  for (let i = 0; i < marked.length; i++) {
    view.setUint16(2 * i, marked.charCodeAt(i), isLittleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** A seed after a few edits: mostly in UTF-8, and sometimes cut off or with a damaged byte. */
export function mutant(random: Random): Uint8Array {
  let text = random.pick(SEEDS);
  // Most edits break a document, so those that do not are piled up first, to get far from the seed.
  for (let tries = random.pick([0, 8, 30]); tries > 0; tries--) {
    const edited = edit(text, random);
    if (readWithLibxml2(new TextEncoder().encode(edited)).lines) text = edited;
  }
  for (let edits = random.pick([0, 0, 1, 1, 1, 2, 4]); edits > 0; edits--) {
    text = edit(text, random);
  }
  const form = random.below(20);
  const bytes = form < 2
    ? utf16(text, form === 0)
    : new TextEncoder().encode(form === 2 ? `\ufeff${text}` : text);
  const damage = random.below(30);
  if (damage === 0) bytes[random.below(bytes.length)] = random.below(256);
  return damage === 1 ? bytes.subarray(0, random.below(bytes.length)) : bytes;
}

/** The bytes in chunks of random sizes. */
export async function* chunked(bytes: Uint8Array, random: Random): AsyncGenerator<Uint8Array> {
  const most = random.pick([2, 8, 40, 200]);
  for (let at = 0; at < bytes.length;) yield bytes.subarray(at, at += random.below(most + 1));
}
