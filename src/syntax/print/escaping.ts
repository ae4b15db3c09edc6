// Which characters become references, in text and in attributes.

export interface Escaping {
  /** For each ASCII code, 1 if it cannot be copied as it is. */
  readonly special: Uint8Array;
  /** Those that have a reference, with `&` first. */
  readonly characters: string;
}

export const REFERENCES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#x9;",
  "\n": "&#xA;",
  "\r": "&#xD;",
};

function escaping(characters: string): Escaping {
  const special = Uint8Array.from({ length: 128 }, (_, code) => {
    const char = String.fromCharCode(code);
    return +(characters.includes(char) || code < 0x20 && !(char in REFERENCES));
  });
  return { special, characters };
}

export const IN_TEXT: Escaping = /* @__PURE__ */ escaping("&<>\r");
export const IN_ATTRIBUTE: Escaping = /* @__PURE__ */ escaping('&<>"\t\n\r');
export const AS_IT_IS: Escaping = /* @__PURE__ */ escaping("");
