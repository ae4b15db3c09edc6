import { UsageError } from "./command.ts";

/** Code pages by the names that Windows gives them, where `TextDecoder` has other names. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  874: "windows-874",
  932: "shift_jis",
  936: "gb18030",
  949: "euc-kr",
  950: "big5",
  65001: "utf-8",
};

/** The name by which `TextDecoder` knows an encoding. */
export function decoderName(label: string): string {
  const page = /^(?:cp|ms|windows)?-?(\d+)$/i.exec(label)?.[1];
  const name = page ? CODE_PAGES[page] ?? `cp${page}` : label.replace(/^(latin|mac)[-_]/i, "$1");
  try {
    const { encoding } = new TextDecoder(/^macroman$/i.test(name) ? "macintosh" : name);
    // The two have one decoder in the Encoding Standard, and Node's "gbk" is an older one.
    return encoding === "gbk" ? "gb18030" : encoding;
  } catch {
    throw new UsageError(
      `Unknown encoding "${label}"; try one such as windows-1252, windows-1251, shift_jis or gbk`,
    );
  }
}

/** The value of `--encoding` for the library, which tells ISO-8859-1 from windows-1252. */
export function checkedEncoding(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  const name = decoderName(label);
  return /^(iso|latin|(us-)?ascii)/i.test(label) ? label : name;
}
