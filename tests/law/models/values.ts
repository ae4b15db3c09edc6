// Value types, with samples as expressions, so that a reproduction can print them.

import * as x from "@graft/xml";

export interface ValueType {
  readonly source: string;
  readonly samples: readonly string[];
  /** Values that writing may refuse. */
  readonly doubtful: readonly string[];
  /** Another spelling of the same value. */
  readonly respell?: (text: string) => string;
  /** Text that it cannot read. */
  readonly damaged?: string;
  readonly feature?: string;
}

const padded = (text: string) => ` ${text}\n`;

export const STRING: ValueType = {
  source: "x.string()",
  samples: [
    "a",
    "b",
    "c",
    "d",
    "",
    " ",
    " a ",
    "a\nb\r\n\tc",
    `<&>"'`,
    "]]>",
    "é€語😀",
    "\u0085\u2028",
  ]
    .map((text) => JSON.stringify(text)),
  doubtful: ['"\\0"', '"\\ud800"', '"\\uffff"', "5"],
};

export const INTEGER: ValueType = {
  source: "x.integer()",
  samples: ["1", "2", "3", "0", "-7", "Number.MAX_SAFE_INTEGER"],
  doubtful: ["1.5", '"1"', "NaN", "2 ** 53", "1e21"],
  respell: (text) => text.replace(/\d/, "0$&"),
  damaged: "1x",
};

/** What `innerXml()` holds. */
export const MARKUP: ValueType = {
  source: "",
  samples: ["", "a", '<b>a</b> &amp; <i n="1"/>', "<!--c-->", '<p:b xmlns:p="urn:p"/>'].map((
    text,
  ) => JSON.stringify(text)),
  doubtful: ['"<b>"', '"a & b"', '"</A><A>"', '"<p:b/>"', "5"],
};

export const VALUE_TYPES: readonly ValueType[] = [
  STRING,
  STRING,
  STRING,
  INTEGER,
  INTEGER,
  {
    source: "x.boolean()",
    samples: ["true", "false"],
    doubtful: ['"true"', "0"],
    respell: (text) => text === "true" ? "1" : "0",
    damaged: "yes",
  },
  {
    source: "x.number()",
    samples: ["0.5", "-0", "0", "NaN", "-Infinity", "1e21", "5e-324"],
    doubtful: ['"1"', "1n"],
    respell: padded,
    damaged: "1,5",
  },
  {
    source: "x.bigint()",
    samples: ["1n", "-(2n ** 70n)", "0n"],
    doubtful: ["1.5", '"1"'],
    respell: padded,
    damaged: "1.5",
  },
  {
    source: "x.decimal()",
    samples: ['"1.50"', '"1.5"', '"-0"'],
    doubtful: ['"1e3"', '""', "1"],
    respell: padded,
    damaged: "1e3",
  },
  {
    source: "x.dateTime()",
    samples: ["new Date(0)", "new Date(1e12 + 1)", "new Date(-1e14)", "new Date(8.64e15)"],
    doubtful: ["new Date(NaN)", '"2020-01-01T00:00:00Z"'],
    respell: (text) => text.replace("Z", "+00:00"),
    damaged: "2023-02-30T00:00:00Z",
  },
  {
    source: "x.isoDate()",
    samples: ['"1815-12-10"', '"2024-02-29Z"'],
    doubtful: ['"2023-02-30"'],
    respell: padded,
    damaged: "today",
  },
  {
    source: "x.isoDateTime()",
    samples: ['"2024-02-29T13:30:00.1234567"', '"2024-02-29T13:30:00+01:00"'],
    doubtful: ['"2024-02-29"'],
    respell: padded,
    damaged: "2024-02-29",
  },
  {
    source: 'x.enumeration(["low", "high", "very high"])',
    samples: ['"low"', '"high"', '"very high"'],
    doubtful: ['"LOW"', '" low"'],
    respell: padded,
    damaged: "LOW",
  },
  {
    source: 'x.enumeration({ Low: 0, High: 5, 0: "Low", 5: "High" })',
    samples: ["0", "5"],
    doubtful: ["1", '"Low"', '"5"'],
    respell: padded,
    damaged: "7",
    feature: "enum",
  },
  {
    source: 'x.enumeration({ Low: "l", High: "Low" })',
    samples: ['"l"', '"Low"'],
    doubtful: ['"High"'],
    damaged: "High",
    feature: "enum",
  },
  {
    source: "x.base64()",
    samples: ["new Uint8Array([1])", "new Uint8Array([0, 1, 254, 255])", "new Uint8Array()"],
    doubtful: ["[1]", '"AQ=="'],
    respell: padded,
    damaged: "*",
  },
  {
    source: "x.qname()",
    samples: ['x.namespace("urn:a", "b")("T")', 'x.namespace("urn:q")("U")'],
    doubtful: ['x.namespace("")("V")', '"b:T"', '({ namespace: "urn:a", localName: "a b" })'],
    respell: padded,
    damaged: "undeclared:T",
    feature: "qname",
  },
  {
    source: "x.list(x.integer())",
    samples: ["[1]", "[1, 2, 2]", "[]"],
    doubtful: ["[1, undefined]", "[[1]]", "1"],
    respell: (text) => text.replaceAll(" ", "\n  "),
    damaged: "1 x",
  },
  {
    source: "x.list(x.string())",
    samples: ['["a"]', '["a", "\u00a0", "<"]', "[]"],
    doubtful: ['["a b"]', '[""]'],
    respell: padded,
  },
  {
    source:
      "x.custom({ read: (text) => JSON.parse(text), write: (value) => JSON.stringify(value) })",
    samples: ["({ n: 1 })", "({ n: 2 })", "[1]", "false"],
    doubtful: ["1n"],
    respell: padded,
    damaged: "{",
    feature: "custom",
  },
  {
    source:
      'x.integer().check({ "~standard": { validate: (n) => n < 9 ? { value: n } : { issues: [{ message: "big" }] } } })',
    samples: ["1", "2"],
    doubtful: ["9"],
    damaged: "9",
    feature: "check",
  },
  {
    source: 'x.string().check({ "~standard": { validate: (s) => ({ value: s.trim() }) } })',
    samples: ['"a"', '"b"'],
    doubtful: ['" a"'],
    respell: padded,
    feature: "check",
  },
];

const compiled = new Map<string, (library: typeof x) => unknown>();

/** A new value each time. */
export function evaluate(expression: string): unknown {
  if (!compiled.has(expression)) {
    compiled.set(expression, new Function("x", `return ${expression}`) as () => unknown);
  }
  return compiled.get(expression)!(x);
}

/** Text that is equal for equal values. A name's prefix is no part of its value. */
export function canonical(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : `${value}`;
  if (value instanceof Date) return `new Date(${value.getTime()})`;
  if (value instanceof Uint8Array) return `new Uint8Array([${value}])`;
  if (Array.isArray(value)) return `[${value.map(canonical).join(", ")}]`;
  const entries = Object.entries(value).filter(([key]) => key !== "prefix").sort();
  return `{ ${entries.map(([key, part]) => `${key}: ${canonical(part)}`).join(", ")} }`;
}
