// The charset of a message or a blob (RFC 7303, section 3.2).

/** One of a header's values. A comma inside quotes does not end it. */
const VALUE = /(?:[^",]|"(?:[^"\\]|\\.)*"?)+/g;
const ESSENCE = /^\s*([\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+)\s*(?:;|$)/;
const PARAMETER = /;\s*([^=;\s]+)=(?:"((?:[^"\\]|\\.)*)|([^;\s]*))/g;

function charsetParameter(mediaType: string): string | undefined {
  for (const [, name, quoted, bare] of mediaType.matchAll(PARAMETER)) {
    const value = quoted?.replace(/\\(.)/g, "$1") ?? bare;
    if (name.toLowerCase() === "charset" && value !== "") return value;
  }
}

/**
 * A header that was sent twice arrives joined by commas. As in Fetch's "extract a MIME type", the
 * last valid type counts, and if it has no charset, it takes that of the first of a run of its kind.
 */
export function charsetOf(source: unknown): string | undefined {
  const { headers, type } = Object(source);
  const header: unknown = headers?.get?.("content-type") ?? type;
  if (typeof header !== "string") return undefined;
  let run: { essence: string; charset: string | undefined } | undefined;
  let charset: string | undefined;
  for (const [value] of header.matchAll(VALUE)) {
    const essence = ESSENCE.exec(value)?.[1].toLowerCase();
    if (essence === undefined || essence === "*/*") continue;
    charset = charsetParameter(value);
    if (essence === run?.essence) charset ??= run.charset;
    else run = { essence, charset };
  }
  return charset;
}
