// Translates XML Schema's regular expressions (Part 2, appendix F) into JavaScript's. The result is
// only for the spellings of numbers and booleans, so each class is cut down to printable ASCII.

type Test = (char: string) => boolean;

const ASCII = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));

const CLASSES: Readonly<Record<string, RegExp>> = {
  s: / /,
  d: /\d/,
  i: /[A-Za-z_:]/,
  c: /[\w.:-]/,
  w: /[^\p{P}\p{Z}]/u,
};
const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

function hex(char: string): string {
  return /[\dA-Za-z ]/.test(char) ? char : `\\x${char.charCodeAt(0).toString(16)}`;
}

function sourceOf(test: Test): string {
  const members = ASCII.filter(test);
  if (members.length === 0) return "[^\\s\\S]";
  if (members.length === 1) return members[0].replace(/[$()*+./?[\\\]^{|}]/, "\\$&");
  const ranges = ASCII.map((char) => test(char) ? char : "\n").join("").split("\n").filter(Boolean)
    .map((run) =>
      run.length > 2 ? `${hex(run[0])}-${hex(run.at(-1)!)}` : [...run].map(hex).join("")
    );
  return `[${ranges.join("")}]`;
}

class Translator {
  #rest: string;

  constructor(pattern: string) {
    this.#rest = pattern;
  }

  all(): string {
    let source = "";
    while (this.#rest !== "") {
      source += this.#take(/^(?:[()|?*+]|\{\d+,?\d*\})/) ?? sourceOf(this.#atom());
    }
    return source;
  }

  #take(pattern: RegExp): string | undefined {
    const text = pattern.exec(this.#rest)?.[0];
    this.#rest = this.#rest.slice(text?.length);
    return text;
  }

  #atom(): Test {
    if (this.#take(/^\./)) return () => true;
    if (this.#take(/^\[/)) return this.#group();
    const one = this.#single();
    return typeof one === "string" ? (char) => char === one : one;
  }

  /** Starts after the opening bracket. */
  #group(): Test {
    const isNegated = this.#take(/^\^/) !== undefined;
    const tests: Test[] = [];
    let subtracted: Test | undefined;
    while (!this.#take(/^]/)) {
      if (this.#take(/^-\[/)) {
        subtracted = this.#group();
        continue;
      }
      const first = this.#single();
      if (typeof first !== "string") tests.push(first);
      else {
        const last = this.#take(/^-(?![[\]])/) ? `${this.#single()}` : first;
        tests.push((char) => first <= char && char <= last);
      }
    }
    return (char) => tests.some((test) => test(char)) !== isNegated && !subtracted?.(char);
  }

  /** One character, or the class that an escape stands for. */
  #single(): string | Test {
    const text = this.#take(/^(?:\\[pP]\{[\w-]+\}|\\?.)/su);
    if (text === undefined) throw new SyntaxError("A class is not closed");
    if (text[0] !== "\\") return text;
    const letter = text[1].toLowerCase();
    const property = text.slice(3, -1);
    const members = letter !== "p"
      ? CLASSES[letter]
      : property.startsWith("Is")
      ? property === "IsBasicLatin" ? /./ : /$^/
      : new RegExp(`\\p{${property}}`, "u");
    if (members === undefined) return CONTROLS[text[1]] ?? text.slice(1);
    return (char) => members.test(char) === (letter === text[1]);
  }
}

/** The source of a `RegExp` that a whole text must match; `undefined` if a pattern has a fault. */
export function regExpFor(alternatives: readonly string[]): string | undefined {
  try {
    const sources = alternatives.map((pattern) => new Translator(pattern).all());
    // Linters refuse an empty class, and spaces in a row.
    return new RegExp(`^(?:${sources.join("|")})$`).source.replace(/(?<= ) /g, "\\x20");
  } catch {
    return undefined;
  }
}
