// What is shown to a person: colour, and text that a terminal will not act on.

import process from "node:process";
import { printable, shorten } from "../../syntax/display.ts";
import { host } from "../host.ts";

export { printable, shorten };

/** Such as `1 ID` or `18,238 references`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Whether a person is watching a stream, on a terminal that can redraw a line. */
export function isTerminal(stream: "stdout" | "stderr"): boolean {
  return host()[stream].isTTY === true && process.env.TERM !== "dumb";
}

export type Paint = Record<"bold" | "dim" | "red" | "green" | "cyan", (text: string) => string>;

/** Colours for a stream, which do nothing unless it reaches a terminal and `NO_COLOR` is unset. */
export function paintFor(stream: "stdout" | "stderr" | "file" | "pager"): Paint {
  const isOn = (stream === "pager" || stream !== "file" && isTerminal(stream)) &&
    !process.env.NO_COLOR;
  const style = (on: number, off: number) => (text: string): string =>
    isOn && text !== "" ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  return {
    bold: style(1, 22),
    dim: style(2, 22),
    red: style(31, 39),
    green: style(32, 39),
    cyan: style(36, 39),
  };
}

/** Tells the user something on standard error, apart from the result. */
export function note(message: string): void {
  host().stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
}

/** A document's text as a terminal may be given it, with its lines and tabs. */
export function forTerminal(text: string): string {
  return text.replace(/\r\n/g, "\n").replace(/[^\t\n]+/g, printable);
}
