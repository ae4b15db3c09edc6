// Reads the documents of a `load`, and keeps what a save needs to know of them.

import { IndexingTokenizer } from "../../document/indexing_tokenizer.ts";
import { type SourceElement, SourceFile } from "../../document/source_file.ts";
import { Linker } from "../../identity/linker.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Model } from "../../model/types.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { Binder } from "../../read/binder.ts";
import { beginRoot } from "../../read/document.ts";
import { keepReadingShapes } from "../../read/idle_instances.ts";
import type { XmlIssue } from "../../syntax/error.ts";
import { supplyWhole } from "../../syntax/input/input.ts";
import type { XmlInput } from "../../syntax/options.ts";
import { NONE } from "../../syntax/parse/tokenizer.ts";
import type { LoadOptions } from "../options.ts";
import { FileLinks } from "./file_links.ts";
import { Notes } from "./notes.ts";

/** A document, and its name if it is one of several. */
export type NamedInput = readonly [name: string | undefined, input: XmlInput];

/** What an object and its copies have in common: their origin, or else the first of them. */
export type Identity = string | object;

/** Hashing UTF-8 in pieces of this many characters takes two thirds of the time of `charCodeAt`. */
const CHUNK = 16_384;

/**
 * A name for a text, from a hash of 64 bits. It tells versions apart, and is no proof against forgery.
 * JSON carries it from one process to another, so it must never change.
 */
function nameFor(text: string): string {
  let a = text.length;
  let b = 0x9e3779b9 | 0;
  const bytes = new Uint8Array(3 * Math.min(text.length, CHUNK) + 4);
  const [view, encoder] = [new DataView(bytes.buffer), new TextEncoder()];
  for (let at = 0; at < text.length; at += CHUNK) {
    const { written } = encoder.encodeInto(text.slice(at, at + CHUNK), bytes);
    bytes.fill(0, written, written + 4);
    for (let i = 0; i < written; i += 4) {
      const word = view.getInt32(i, true);
      a = Math.imul(a ^ a >>> 15 ^ word, 0x85ebca6b);
      b = Math.imul((b << 13 | b >>> 19) + word | 0, 0xc2b2ae35);
    }
  }
  return [a, b].map((half) => (half >>> 0).toString(36).padStart(7, "0")).join("");
}

/** What was read. A file is known by its place among the files. */
export class Sources {
  readonly files: SourceFile[] = [];
  /** The root object of each. */
  readonly values: unknown[];
  readonly links: FileLinks;
  /** The objects that `resolve` gave, with the IDs that it was asked for. */
  readonly resolved: Map<unknown, string> = new Map();
  readonly resolvedIds: Set<string>;
  /** The objects whose ID an earlier one has. */
  readonly duplicates: Set<object> = new Set();
  /** The IDs of the links that found nothing. */
  readonly brokenLinks: Set<string> = new Set();
  /** How many references to shared objects a hook met before those objects. */
  readonly missedByHooks: number;
  readonly #notes = new Map<SourceFile, Notes>();
  readonly #byPrefix = new Map<string, SourceFile>();
  #byObject: Map<object, SourceElement> | undefined;

  constructor(root: PlanSet, inputs: readonly NamedInput[], options: LoadOptions) {
    keepReadingShapes(root);
    const resolve = (id: string, model: Model<unknown>): unknown => {
      const object = options.resolve?.(id, model) ?? undefined;
      if (object === undefined) this.brokenLinks.add(id);
      else this.resolved.set(object, id);
      return object;
    };
    const faults: [file: number, code: string, offset: number][] = [];
    const binders = inputs.map(([name, input], file) => {
      const tokens = new IndexingTokenizer(options);
      tokens.fileName = name;
      const onIssue = options.onIssue && ((issue: XmlIssue): void => {
        faults.push([file, issue.code, tokens.lastLocated]);
        options.onIssue!(issue);
      });
      return this.#read(root, tokens, input, { ...options, resolve, onIssue });
    });
    const sessions = binders.map(({ session }) => session);
    this.links = new FileLinks(inputs.map(([name]) => name ?? ""));
    if (inputs[0]?.[0] !== undefined) this.links.connect(sessions);
    Linker.runAll(sessions.map(({ linker }) => linker));
    this.values = binders.map((binder) => binder.finish());
    for (const [file, code, offset] of faults) this.#noteFault(this.files[file], code, offset);
    this.resolvedIds = new Set(this.resolved.values());
    this.missedByHooks = sessions.reduce((sum, { linker }) => sum + linker.missedByHooks, 0);
  }

  notesOn(file: SourceFile): Notes {
    return this.#notes.get(file)!;
  }

  /** The element that an origin names, or the first that an object was read from. */
  find(identity: Identity): SourceElement | undefined {
    if (typeof identity === "string") {
      const [, prefix, number] = /^(.*\.)(0|[1-9]\d*)$/.exec(identity) ?? [];
      const file = this.#byPrefix.get(prefix);
      return file && this.notesOn(file).objectAt(+number) && { file, element: +number };
    }
    if (this.#byObject === undefined) {
      this.#byObject = new Map();
      for (const [file, notes] of this.#notes) {
        for (let element = file.index.length; element-- > 0;) {
          const object = notes.objectAt(element);
          if (object !== undefined) this.#byObject.set(object, { file, element });
        }
      }
    }
    return this.#byObject.get(identity);
  }

  /** The object that was read from that element. */
  objectOf(identity: Identity): object | undefined {
    const source = this.find(identity);
    return source && this.notesOn(source.file).objectAt(source.element);
  }

  /** Reads one document up to its link pass. */
  #read(root: PlanSet, tokens: IndexingTokenizer, input: XmlInput, options: LoadOptions): Binder {
    const { charset } = supplyWhole(tokens, input, "loadAsync");
    let prefix = options.track ? `${nameFor(tokens.source)}.` : undefined;
    // Equal documents are told apart by their names.
    if (this.#byPrefix.has(prefix!)) prefix = `${nameFor(prefix! + tokens.fileName)}.`;
    const binder = new Binder(tokens, root, options);
    const notes = binder.session.observer = new Notes(tokens.index, prefix);
    beginRoot(binder);
    binder.run(0);
    while (tokens.next() !== NONE);
    const file = new SourceFile(tokens, input, charset);
    file.hasHeadings = !!options.track;
    this.files.push(file);
    this.#notes.set(file, notes);
    if (prefix !== undefined) this.#byPrefix.set(prefix, file);
    return binder;
  }

  #noteFault(file: SourceFile, code: string, offset: number): void {
    const notes = this.notesOn(file);
    const element = file.elementAt(offset);
    const object = notes.objectAt(notes.ownerOf(element))!;
    if (code === "duplicate-id") this.duplicates.add(object);
    else if (code !== "unknown-content") {
      notes.unread.add(element);
      rememberedIds().open(object).isIncomplete = true;
    }
  }
}
