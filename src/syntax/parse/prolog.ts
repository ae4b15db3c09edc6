// Reads the XML declaration.

import type { Scanner } from "./scanner.ts";

/** What `<?xml ...?>` says. */
export interface DeclaredProperties {
  version: string;
  encoding?: string;
  standalone?: "yes" | "no";
}

/** Taking this apart was 3% of the time to read a small message. */
const USUAL = '<?xml version="1.0" encoding="UTF-8"?>';

const PROPERTIES = [
  ["version", /^1\.\d+$/],
  ["encoding", /^[A-Za-z][\w.-]*$/],
  ["standalone", /^(yes|no)$/],
] as const;

/** [23] XMLDecl, if the document begins with one. Says what the input is if it is not XML. */
export function readDeclaration(scanner: Scanner): DeclaredProperties | undefined {
  if (scanner.source.startsWith(USUAL, scanner.at)) {
    scanner.at += USUAL.length;
    return { version: "1.0", encoding: "UTF-8" };
  }
  const spaced = scanner.space();
  const { source, at } = scanner;
  if (at === source.length && scanner.complete) refuse(scanner, "it is empty");
  if (scanner.complete && /^[^<\n]{1,200}\.\w{2,6}$/.test(source)) {
    refuse(scanner, "it looks like a file's name, not its content");
  }
  if (scanner.peek(at) !== 0x3c) {
    if ("{[".includes(source[at])) refuse(scanner, "it looks like JSON");
    // A multipart body begins with "--".
    const advice = source[at] === "-" ? "; for a form upload, take the file from formData()" : "";
    refuse(scanner, `it does not begin with "<"${advice}`);
  }
  if (!scanner.accept("<?xml") || scanner.peek(scanner.at) > 0x20) {
    scanner.at = at;
    return undefined;
  }
  if (spaced && scanner.options.strict) {
    scanner.fail("malformed", "Nothing may come before the declaration, even white space", at);
  }
  const found: Record<string, string> = {};
  let separated = scanner.space();
  for (const [name, pattern] of PROPERTIES) {
    if (!separated || !scanner.accept(name)) {
      if (name === "version") scanner.expected('"version"');
      continue;
    }
    scanner.space();
    scanner.expect("=");
    scanner.space();
    const start = scanner.at + 1;
    found[name] = scanner.until(scanner.openQuote());
    if (!pattern.test(found[name])) scanner.fail("malformed", `The ${name} is not valid`, start);
    separated = scanner.space();
  }
  scanner.expect("?>");
  return found as unknown as DeclaredProperties;
}

export function refuse(scanner: Scanner, reason: string, index: number = scanner.at): never {
  scanner.fail("not-xml", `Cannot read the input as XML: ${reason}`, index);
}
