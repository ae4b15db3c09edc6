import { Linker } from "../identity/linker.ts";
import type { LinkOptions } from "../identity/options.ts";
import { Registry } from "../identity/registry.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { Slot } from "../plan/slot.ts";
import { type IssueOptions, Issues } from "../syntax/parse/issues.ts";
import type { Tokenizer } from "../syntax/parse/tokenizer.ts";
import { type ValueOptions, ValueReader } from "./value_reader.ts";

/** Is told what each element gives, when that element's start or end tag is the last one read. */
export interface ReadObserver {
  object(object: object): void;
  /** Takes a value, a `Link`, `true` for a wrapper, or `MISSING` or `GAP` if there is none. */
  value(slot: Slot | undefined, value: unknown): void;
}

/** What the binder and the features share while they read one document. */
export class ReadSession {
  readonly tokens: Tokenizer;
  readonly root: PlanSet;
  readonly issues: Issues;
  readonly registry: Registry;
  readonly linker: Linker;
  readonly values: ValueReader;
  observer: ReadObserver | undefined = undefined;

  constructor(
    tokens: Tokenizer,
    root: PlanSet,
    options: IssueOptions & LinkOptions & ValueOptions,
  ) {
    this.tokens = tokens;
    this.root = root;
    this.issues = new Issues(tokens, options);
    this.registry = new Registry(tokens, this.issues);
    this.linker = new Linker(this.registry, this.issues, options);
    this.values = new ValueReader(tokens, this.issues, this.registry, options);
  }
}
