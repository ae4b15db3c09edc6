// Words fontoxpath's failures for a user, with their places in the expression.

import { EXCERPT_REACH, excerptOf, printable, quote } from "../syntax/display.ts";
import { isStackOverflow, reasonOf } from "../syntax/error.ts";

/** Codes that the specification gives to faults which no document could mend. */
const STATIC = /^(XPST|XQST)/;

/** Where it has a name to blame, with the pattern for that name in the expression. */
const UNKNOWN_NAMES: readonly (readonly [RegExp, (name: string) => [string, string]])[] = [
  [/Function (?:Q\{.*?\})?(\S+) with arity/, (name) => [
    `there is no function ${name}() that takes these arguments`,
    `${name}(`,
  ]],
  [/The prefix (\S+) could not be resolved/, (name) => [
    `the document declares no prefix ${quote(name)}`,
    `${name}:`,
  ]],
  [/The variable (\S+) is not in scope/, (name) => [`$${name} has no value`, `$${name}`]],
];

/** What is wrong, and its offset if that is known. */
function faultIn(
  error: unknown,
  located: unknown,
  code: string,
  xpath: string,
): [string, number | undefined] {
  const message = reasonOf(error);
  const offset: number | undefined = Object(located).position?.start.offset;
  if (isStackOverflow(error)) return ["it, or the document, is nested too deeply", undefined];
  if (message.includes("Failed to parse script")) {
    const isCutShort = offset! >= xpath.trimEnd().length;
    return [isCutShort ? "it ends too soon" : "the syntax is wrong from here on", offset];
  }
  for (const [pattern, word] of UNKNOWN_NAMES) {
    const [, name] = pattern.exec(message) ?? [];
    if (name === undefined) continue;
    const [reason, spelling] = word(name);
    return [reason, xpath.includes(spelling) ? xpath.indexOf(spelling) : offset];
  }
  const own = message.slice(message.indexOf(code) + code.length).split("\n")[0];
  const reason = /Multiplicity/.test(own)
    ? "a function was given several items, or none, where it takes one; pick one, as in (//a)[1]"
    : own.replace(/^[:,]? *|\.$/g, "").slice(0, 200);
  return [code ? `${reason} (${code})`.trim() : reason, offset];
}

/**
 * A `SyntaxError` for an expression that is wrong, or a `TypeError` for one that failed on a value.
 * `located` is the same failure in debug mode.
 */
export function xpathError(error: unknown, located: unknown, xpath: string): Error {
  const code = /(?:^|Error: )([A-Z]{4}\d{4})\b/.exec(reasonOf(error))?.[1] ?? "";
  const [reason, offset] = faultIn(error, located, code, xpath);
  let message = `Cannot evaluate ${quote(xpath)}: ${printable(reason)}`;
  if (offset !== undefined) {
    const before = xpath.slice(0, offset);
    const excerpt = excerptOf(
      before.slice(-EXCERPT_REACH),
      xpath.slice(offset, offset + EXCERPT_REACH),
    );
    message += `\n  at character ${[...before].length + 1}`;
    if (excerpt) message += `\n${excerpt}`.replaceAll("\n", "\n    ");
  }
  return new (STATIC.test(code) ? SyntaxError : TypeError)(message, { cause: error });
}
