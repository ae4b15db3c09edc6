import type { PlanSet } from "../plan/plan_set.ts";
import { hex, quote } from "../syntax/display.ts";
import { XmlError } from "../syntax/error.ts";
import { History } from "./history.ts";
import { keepEditingShapes } from "./idle_instances.ts";
import type { Matching } from "./match/matching.ts";
import type { Merge } from "./apply/element_merge.ts";
import { mergeFile } from "./apply/merge.ts";
import { Printer } from "../document/splice/printer.ts";
import type { LoadOptions } from "./options.ts";
import { isWrittenAlike, missedTarget, pathTargets } from "./read_back.ts";
import { type NamedInput, readSources, type Sources } from "./read/read_sources.ts";
import { refuse } from "../document/source_file.ts";

/** The files of one `load` or `loadAll`. A file is known by its place among them. */
export class Editor {
  readonly sources: Sources;
  readonly history: History;
  readonly #root: PlanSet;
  readonly #options: LoadOptions;

  constructor(root: PlanSet, inputs: readonly NamedInput[], options: LoadOptions) {
    keepEditingShapes();
    this.#root = root;
    this.#options = options;
    this.sources = readSources(root, inputs, options);
    try {
      this.history = new History(root, this.sources, options);
    } catch (cause) {
      if (!(cause instanceof XmlError)) throw cause;
      // Without a baseline, a save could not tell what was edited.
      const [issue] = cause.issues;
      const message =
        `Cannot load the file for editing, since what was read cannot be written. ${issue.message}`;
      throw new XmlError([{ ...issue, code: "not-editable", message }], { cause });
    }
  }

  /** The text of a file, without a byte-order mark. */
  save(file: number): string {
    const matching = this.history.compare();
    const merge = this.#merge(file, matching);
    let text = mergeFile(merge);
    if (merge.doubtful.size > 0) {
      const read = this.#readBack(text, file, matching);
      if (!read || !isWrittenAlike(matching, read.baseline, file)) {
        text = mergeFile(this.#merge(file, matching, merge.doubtful));
      }
    }
    const dependsOnOrder = this.history.markers.hasNotes || matching.now.hasEagerReference;
    if (dependsOnOrder && text !== merge.file.text) this.#checkOrder(text, file, matching);
    this.history.latest = matching.now;
    return text;
  }

  saveBytes(number: number): Uint8Array<ArrayBuffer> {
    const file = this.sources.files[number];
    const text = this.save(number);
    const bytes = file.encoding.encode(text);
    if (typeof bytes !== "number") return bytes;
    const char = String.fromCodePoint(text.codePointAt(bytes) ?? 0);
    const element = file.elementAt(file.text.indexOf(char));
    const message = `Cannot write U+${hex(char.codePointAt(0)!)} in ${file.encoding.name}, which ` +
      "the text declares but was not in; use save, or load it with the option encoding";
    refuse({ file, element }, message, "encoding");
  }

  #merge(number: number, matching: Matching, rewritten = new Set<number>()): Merge {
    const { files } = this.sources;
    const file = files[number];
    const { markers } = this.history;
    return {
      file,
      files,
      matching,
      markers,
      printer: new Printer(file),
      doubtful: new Set(),
      rewritten,
    };
  }

  /**
   * The file keeps its own order, and its elements that gave no value. So a path, or a shared object
   * that must come before a reference, may be right in the recording and wrong in the text.
   */
  #checkOrder(text: string, number: number, matching: Matching): void {
    const { hasEagerReference } = matching.now;
    const targets = pathTargets(matching.now);
    if (targets.size === 0 && !hasEagerReference) return;
    const read = this.#readBack(text, number, matching);
    const root = { file: this.sources.files[number], element: 0 };
    const isEarly = !read || read.lineage.sources.missedByHooks > this.sources.missedByHooks;
    if (hasEagerReference && isEarly) {
      const message = "Cannot save a reference that would stand before its shared object, where " +
        "a hook or create needs that at once; give the model's fields the order of the file";
      refuse(root, message);
    }
    const missed = missedTarget(targets, read?.baseline);
    if (missed === undefined) return;
    const message = `Cannot write a path to ${quote(missed)}: it would lead elsewhere, since an ` +
      "element that gave no value has the name of one of its steps; remove that from the file";
    refuse(root, message);
  }

  /** Loads the files with this text for one of them. Broken links, which `outside` keeps, will do. */
  #readBack(text: string, number: number, matching: Matching): History | undefined {
    const inputs = this.sources.files.map((file, i): NamedInput => [
      file.name,
      i === number ? text : mergeFile(this.#merge(i, matching)),
    ]);
    try {
      const sources = readSources(this.#root, inputs, { ...this.#options, onIssue() {} });
      return new History(this.#root, sources, this.#options, this.history.markers);
    } catch (error) {
      if (error instanceof XmlError) return undefined;
      throw error;
    }
  }
}
