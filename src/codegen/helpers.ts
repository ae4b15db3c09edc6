// The functions that a printed module carries, for what no value type of the core does.

/** The source of an ID that loses the white space around it, and is compared by `normalize`. */
function comparedKey(name: string, doc: string, normalize: string): string {
  return String.raw`/** An ID that is compared ${doc}. */
function ${name}(): x.Value<string> {
  const trim = (text: string) => text.match(/[^ \t\r\n]([^]*[^ \t\r\n])?/)?.[0];
  const spelled = x.custom<string>({
    read: (text) => trim(text) ?? "",
    write(text) {
      if (trim(text) === text) return text;
      throw new Error("expected an ID with no white space around it");
    },
  });
  return x.id(spelled, {
    normalize(text) {
      ${normalize}
    },
  });
}`;
}

/** Each helper's source, given the name that it has in the module. */
export const HELPERS = {
  orEmpty: (name: string): string =>
    `/** The value, or \`""\` for an element with no text. */
function ${name}<T>(value: x.Value<T>): x.Value<T | ""> {
  const box = x.model("value", { all: x.elements("item", value) });
  const read = (text: string) => {
    try {
      return x.deserialize(box, x.el("value", x.el("item", text))).all[0]!;
    } catch (error) {
      throw (error as x.XmlError).cause ?? error;
    }
  };
  const write = (item: T) => x.textOf(x.toTree(box, { all: [item] }));
  return x.custom<T | "">({
    read: (text) => text === "" ? "" : read(text),
    write: (item) => item === "" ? "" : write(item),
  });
}`,

  exactKey: (name: string): string =>
    `/** An ID in which every character counts, white space too. */
function ${name}(): x.Value<string> {
  return x.id(x.string(), { normalize: (text) => text });
}`,

  tokenKey: (name: string): string =>
    comparedKey(
      name,
      "with each run of white space as one space",
      String.raw`return text.match(/[^ \t\r\n]+/g)?.join(" ") ?? "";`,
    ),

  hexKey: (name: string): string =>
    comparedKey(name, "in either case", "return text.trim().toUpperCase();"),

  floatKey: (name: string): string =>
    comparedKey(
      name,
      "as a number, so that 50 is 5e1",
      `const number = Number(text.replace("INF", "Infinity"));
      if (!Number.isNaN(number) || text.trim() === "NaN") return String(number);
      throw new Error("expected a number");`,
    ),

  decimalKey: (name: string): string =>
    comparedKey(
      name,
      "as a decimal, so that 5 is 5.0",
      String.raw`const parts = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text.trim());
      if (!parts) throw new Error("expected a decimal such as -1.50");
      const whole = parts[2]!.replace(/^0+/, "") || "0";
      const fraction = parts[3]?.match(/^\d*[1-9]/)?.[0];
      const digits = fraction ? whole + "." + fraction : whole;
      return parts[1] === "-" && digits !== "0" ? "-" + digits : digits;`,
    ),

  decimalNumber: (name: string): string =>
    String.raw`/** A decimal as the nearest number. It is never written with an exponent. */
function ${name}(): x.Value<number> {
  return x.custom({
    read(text) {
      const isDecimal = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)\s*$/.test(text);
      if (isDecimal && Number.isFinite(Number(text))) return Number(text);
      throw new Error("expected a decimal such as -1.50");
    },
    write(value) {
      if (!Number.isFinite(value)) throw new Error("expected a finite number");
      const sign = value < 0 || Object.is(value, -0) ? "-" : "";
      const [mantissa = "", exponent] = String(Math.abs(value)).split("e");
      if (exponent === undefined) return sign + mantissa;
      const digits = mantissa.replace(".", "");
      const point = Number(exponent) + 1;
      if (point > 0) return sign + digits.padEnd(point, "0");
      return sign + "0." + "0".repeat(-point) + digits;
    },
  });
}`,

  patternedList: (name: string): string =>
    String.raw`/** A list that is written as it was read, or else as the patterns allow. */
function ${name}<T extends boolean | number | bigint>(
  item: x.Value<T>,
  ...patterns: RegExp[]
): x.Value<T[]> {
  const box = x.model("list", { all: x.text(x.list(item)) });
  const parse = (text: string) => x.deserialize(box, x.el("list", text)).all;
  const styles: ((word: string) => string)[] = [
    (word) => word,
    (word) => word.replace("true", "1").replace("false", "0"),
    (word) => word.replace(/^\d/, "+$&"),
  ];
  for (let n = 0; n <= 20; n++) {
    styles.push(
      (word) => Number(word).toFixed(n),
      (word) => Number(word).toExponential(n),
      (word) => Number(word).toExponential(n).toUpperCase(),
      (word) => Number(word).toExponential(n).replace("e+", "e"),
      (word) => Number(word).toExponential(n).replace(/e\+?/, "E"),
      (word) => word.replace(/\d+/, (digits) => digits.padStart(n, "0")),
    );
  }
  const spells = (text: string, all: T[]) => {
    try {
      const found = parse(text);
      return found.length === all.length &&
        found.every((one, i) => Object.is(one, all[i]));
    } catch {
      return false;
    }
  };
  const sources = new WeakMap<T[], string>();
  return x.custom({
    read(text) {
      try {
        const all = parse(text);
        sources.set(all, text);
        return all;
      } catch (error) {
        throw (error as x.XmlError).cause ?? error;
      }
    },
    write(all) {
      const source = sources.get(all);
      if (source !== undefined && spells(source, all)) return source;
      const words = x.textOf(x.toTree(box, { all })).match(/\S+/g) ?? [];
      for (const style of styles) {
        const text = words.map(style).join(" ");
        const isAllowed = patterns.every((pattern) => pattern.test(text));
        if (isAllowed && spells(text, all)) return text;
      }
      throw new Error("expected a list that can match " + patterns.join(", "));
    },
  });
}`,
} as const;

export type Helper = keyof typeof HELPERS;
