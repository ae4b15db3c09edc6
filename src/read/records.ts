import type { PlanSet } from "../plan/plan_set.ts";
import { XmlError } from "../syntax/error.ts";
import { requireWholeElement } from "../syntax/parse/lookahead.ts";
import { STARVED } from "../syntax/parse/scanner.ts";
import { NONE, START, type Tokenizer } from "../syntax/parse/tokenizer.ts";
import { Binder } from "./binder.ts";
import { mismatchMessage } from "../plan/messages.ts";
import type { DeserializeOptions } from "./options.ts";
import { memberNamed } from "../features/subtypes/read.ts";
import { keepReadingShapes } from "./idle_instances.ts";

/** Finds the records in a stream, and lets go of all that lies behind them. */
export class RecordReader {
  /** The record that `next` found. */
  value: unknown = undefined;
  readonly #tokens: Tokenizer;
  readonly #root: PlanSet;
  readonly #binder: Binder;
  /** The offset of the record that is being read, or -1. */
  #start = -1;
  #growthBefore = 0;
  #hasFound = false;
  /** The error for a document without records, whose elements miss only by case or namespace. */
  #nearMiss: XmlError | undefined;

  constructor(tokens: Tokenizer, root: PlanSet, options: DeserializeOptions) {
    keepReadingShapes(root);
    this.#tokens = tokens;
    this.#root = root;
    this.#binder = new Binder(tokens, root, options, true);
  }

  /** Gives false at the end of the document. */
  next(): boolean | typeof STARVED {
    let found: boolean | typeof STARVED;
    // Under `recover`, a record of an unknown type gives no value.
    do found = this.#read(); while (found === true && this.value === undefined);
    return found;
  }

  #read(): boolean | typeof STARVED {
    const tokens = this.#tokens;
    try {
      if (this.#start < 0 && !this.#begin()) return false;
      this.#binder.run(0);
    } catch (error) {
      if (error !== STARVED) throw error;
      tokens.locator.forget(this.#start < 0 ? tokens.offsetOf(tokens.tokenStart) : this.#start);
      return STARVED;
    }
    this.#checkSize(tokens.offsetOf(tokens.at));
    this.value = this.#binder.finish();
    this.#start = -1;
    tokens.paths.cutAfter(tokens.node);
    return true;
  }

  /** Holds the record so far, or one piece between records, to the limit. */
  checkHeld(length: number): void {
    this.#checkSize(this.#tokens.offsetOf(this.#tokens.tokenStart) + length);
  }

  #checkSize(end: number): void {
    const tokens = this.#tokens;
    const isInside = this.#start >= 0;
    const start = isInside ? this.#start : tokens.offsetOf(tokens.tokenStart);
    if (
      end - start + (isInside ? tokens.growth - this.#growthBefore : 0) <= tokens.limits.recordSize
    ) return;
    tokens.exceedAt("a record is too large", "recordSize", start);
  }

  #begin(): boolean {
    const tokens = this.#tokens;
    for (;;) {
      tokens.growthCeiling = tokens.growth + tokens.limits.recordSize;
      tokens.paths.compact(tokens.nodes, tokens.depth);
      const kind = tokens.next();
      if (kind === NONE) {
        if (this.#nearMiss && !this.#hasFound) throw this.#nearMiss;
        return false;
      }
      if (kind !== START) continue;
      const member = memberNamed(this.#root, tokens);
      if (member === undefined) {
        if (!this.#hasFound) this.#nearMiss ??= this.#checkNearMiss();
        continue;
      }
      const { offset, name } = tokens.element;
      // A record that runs past the text at hand is measured first, which is cheaper than binding.
      if (!tokens.isEmpty && !tokens.source.includes(`</${name.raw}`, tokens.at)) {
        requireWholeElement(tokens);
        this.#checkSize(tokens.wholeUntil);
      }
      this.#growthBefore = tokens.growth;
      this.#binder.begin(member);
      this.#start = offset;
      this.#hasFound = true;
      return true;
    }
  }

  #checkNearMiss(): XmlError | undefined {
    const tokens = this.#tokens;
    const { name, uri, offset } = tokens.element;
    const { members } = this.#root;
    const local = name.local.toLowerCase();
    if (!members.some((plan) => plan.name.toLowerCase() === local)) return undefined;
    const message = mismatchMessage("records", { localName: name.local, namespace: uri }, members);
    return new XmlError([{
      code: "unexpected-element",
      message,
      ...tokens.position(tokens.node, offset),
    }]);
  }
}
