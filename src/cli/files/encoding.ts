// Checks the value of `--encoding`.

import { standardName } from "../../syntax/input/charset.ts";
import { UsageError } from "../command.ts";

/** The name by which `TextDecoder` knows an encoding. Users also type a code page's bare number. */
export function decoderName(label: string): string {
  const name = label.replace(/^(?:cp|ms|windows)?-?(?=\d+$)/i, "cp").replace(/^cp65001$/, "utf-8")
    .replace(/^latin[-_]/i, "latin");
  try {
    // Node's "gbk" is an older decoder than the Encoding Standard's, so its aliases go there too.
    return standardName(new TextDecoder(standardName(name)).encoding);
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
