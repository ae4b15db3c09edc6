import type {
  ExtractOptions,
  Referrer,
  RemoveOptions,
  RemoveResult,
  Visit,
} from "../graph/operations/types.ts";
import { attempt } from "../model/attempt.ts";
import type { ModelRef } from "../model/types.ts";
import { prepare, prepareTarget } from "../plan/prepare.ts";
import { withDefaultSize } from "../read/options.ts";
import { describe } from "../syntax/display.ts";
import type { XmlPosition } from "../syntax/error.ts";
import { cancelSource, type XmlSource } from "../syntax/input/source.ts";
import { readWhole } from "../syntax/input/whole.ts";
import type { XmlInput } from "../syntax/options.ts";
import { Editor } from "./editor.ts";
import { findById, idOf, positionOf } from "./look_up.ts";
import { FileOperations } from "./operations.ts";
import type { LoadOptions, LoadStreamOptions } from "./options.ts";

/** A document that is open for editing. */
export interface LoadedFile<T> {
  /** The root. Change it in place, or assign a new one. */
  value: T;
  /**
   * The text of the input, with only what was edited changed. Throws an `XmlError` for an edit that
   * cannot be saved, and may be called again after that or after more edits.
   */
  save(): string;
  /** The same as bytes, in the file's own encoding and with its byte-order mark. */
  saveBytes(): Uint8Array<ArrayBuffer>;
  /**
   * Those bytes as a stream, packed again if `loadAsync` was given gzip. It saves at once, so an edit
   * that cannot be saved throws here, before anything is sent or overwritten.
   */
  saveStream(): ReadableStream<Uint8Array<ArrayBuffer>>;
  /** The object of a model that had this ID in this file at the last load or save. */
  get<U>(model: ModelRef<U>, id: string | number | bigint): U | undefined;
  /** The ID that an object had at the last load or save, as the file spells it. */
  idOf(object: object): string | undefined;
  /** Where in the input an object, or one of its properties, was read; `undefined` if it is new. */
  positionOf<U extends object>(object: U, key?: keyof U & string): XmlPosition | undefined;
  /** Yields each object that this file contains now, as `walk` does. */
  walk(): IterableIterator<Visit>;
  /** Gives each reference to an object, as `referrers` does, in all the files of `loadAll`. */
  referrers(target: object): Referrer[];
  /**
   * Does what `remove` does, in all the files of `loadAll`. It also refuses to remove an ID that
   * unknown content still mentions, unless the file was loaded with `outside: "keep"`.
   */
  remove(objects: object | Iterable<object>, options?: RemoveOptions): RemoveResult;
  /** The same for `replace`. Each redirected link keeps its element and unknown content. */
  replace(old: object, kept: object, options?: RemoveOptions): RemoveResult;
  /** Gives a copy, as `copy` does, which is saved with the original's comments and unknown content. */
  copy<U extends object>(object: U): U;
  /** Gives a new root, as `extract` does. Assign it to `value`, and it is saved with its source. */
  extract(objects: object | Iterable<object>, options?: ExtractOptions): T;
}

/** The editor of each loaded file, and the file's place there. */
let handles: WeakMap<object, readonly [Editor, number]> | undefined;

function loadedFile<T>(editor: Editor, number: number, isPacked = false): LoadedFile<T> {
  const { values, files } = editor.baseline.sources;
  const file = files[number];
  const operations = new FileOperations(editor, number);
  const loaded: LoadedFile<T> = {
    get value(): T {
      return values[number] as T;
    },
    set value(value: T) {
      values[number] = value;
    },
    save: () => file.encoding.textMark + editor.save([number])[0],
    saveBytes: () => attempt(() => file.encode(editor.save([number])[0])),
    saveStream() {
      const stream = new Blob([loaded.saveBytes()]).stream();
      return isPacked ? stream.pipeThrough(new CompressionStream("gzip")) : stream;
    },
    get: <U>(model: ModelRef<U>, id: string | number | bigint) =>
      findById(editor, number, prepareTarget(model), `${id}`) as U | undefined,
    idOf: (object) => idOf(editor, object),
    positionOf: (object, key) => positionOf(editor, object, key),
    walk: () => operations.walk(),
    referrers: (target) => operations.referrers(target),
    remove: (objects, options = {}) => operations.remove(objects, options),
    replace: (old, kept, options = {}) => operations.replace(old, kept, options),
    copy: <U extends object>(object: U) => operations.copy(object) as U,
    extract: (objects, options = {}) => operations.extract(objects, options) as T,
  };
  // A proxy, or a spread of the file, still has its method.
  (handles ??= new WeakMap()).set(loaded.save, [editor, number]);
  return loaded;
}

/**
 * Reads a document as `deserialize` does, and keeps its source, so that a save changes only what was
 * edited. Comments, layout and whatever the model does not name stay as they are.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const app = x.model("app", { port: x.attribute("port", x.integer()) });
 * const file = x.load(app, "<app port='80' debug='no'><!-- ours --></app>");
 * file.value.port = 8080;
 * assertEquals(file.save(), "<app port='8080' debug='no'><!-- ours --></app>");
 * ```
 */
export function load<T>(
  model: ModelRef<T>,
  input: XmlInput,
  options: LoadOptions = {},
): LoadedFile<T> {
  return loadedFile(new Editor(prepare(model), [[undefined, input]], options), 0);
}

/**
 * Loads a document from a stream, a `Response`, a `Request` or a `Blob`. It unpacks gzip, and honours
 * the charset in a `Content-Type`. On any error, the source is cancelled.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const app = x.model("app", { port: x.attribute("port", x.integer()) });
 * const file = await x.loadAsync(app, new Blob(["<app port='80' debug='no'/>"]));
 * file.value.port = 8080;
 * assertEquals(await new Response(file.saveStream()).text(), "<app port='8080' debug='no'/>");
 * ```
 */
export async function loadAsync<T>(
  model: ModelRef<T>,
  source: XmlSource,
  options: LoadStreamOptions = {},
): Promise<LoadedFile<T>> {
  try {
    const root = prepare(model);
    const reading = withDefaultSize(options);
    const { input, encoding, isPacked } = await readWhole(source, reading);
    const editor = new Editor(root, [[undefined, input]], { ...reading, encoding });
    return loadedFile(editor, 0, isPacked);
  } catch (error) {
    cancelSource(source, error);
    throw error;
  }
}

/**
 * Loads several documents that refer to each other, and gives a result of `load` under each name.
 * A link such as `b.xml#p7` is relative to the name of the file that holds it, and a bare ID is
 * looked for in its own file and then in the others. It opens nothing: it knows only these inputs.
 *
 * @example
 * ```ts
 * import { assertEquals, assertStrictEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const page = x.model("page", { id: x.attribute("id", x.id()) });
 * const book = x.model("book", {
 *   see: x.attribute("see", x.ref(page)).optional(),
 *   pages: x.elements(page),
 * });
 * const { "a.xml": a, "b.xml": b } = x.loadAll(book, {
 *   "a.xml": '<book see="b.xml#p7"/>',
 *   "b.xml": '<book><page id="p7"/></book>',
 * });
 * assertStrictEquals(a.value.see, b.value.pages[0]);
 *
 * a.value.pages.push(b.value.pages.pop()!);
 * assertEquals(a.save(), '<book see="p7"><page id="p7"/></book>');
 * ```
 */
export function loadAll<T, Name extends string>(
  model: ModelRef<T>,
  inputs: Readonly<Record<Name, XmlInput>>,
  options: LoadOptions = {},
): Record<Name, LoadedFile<T>> {
  if (Object.prototype.toString.call(inputs) !== "[object Object]") {
    throw new TypeError(
      `Cannot load ${describe(inputs)}: give an object with each document under its file's name`,
    );
  }
  const named = Object.entries<XmlInput>(inputs);
  const editor = new Editor(prepare(model), named, options);
  return Object.fromEntries(
    named.map(([name], file) => [name, loadedFile(editor, file)]),
  ) as Record<Name, LoadedFile<T>>;
}

/**
 * Saves the files of `loadAll` at once, and gives each text under its name. It takes about as long
 * as the `save` of one of them. If any cannot be saved, it throws, and nothing has changed.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const book = x.model("book", { title: x.attribute("title", x.string()) });
 * const files = x.loadAll(book, { "a.xml": "<book title='A'/>", "b.xml": "<book title='B'/>" });
 * files["b.xml"].value.title = "C";
 * assertEquals(x.saveAll(files), { "a.xml": "<book title='A'/>", "b.xml": "<book title='C'/>" });
 * ```
 */
export function saveAll<Name extends string>(
  files: Readonly<Record<Name, LoadedFile<unknown>>>,
): Record<Name, string> {
  const texts = new Map<string, string>();
  const byEditor = new Map<Editor, [name: string, number: number][]>();
  for (const [name, file] of Object.entries<LoadedFile<unknown>>(files)) {
    const [editor, number] = handles?.get(file?.save) ?? [];
    if (editor === undefined) {
      throw new TypeError(`Cannot save ${describe(file)}: give the files as loadAll gave them`);
    }
    texts.set(name, editor.baseline.sources.files[number!].encoding.textMark);
    if (!byEditor.get(editor)?.push([name, number!])) byEditor.set(editor, [[name, number!]]);
  }
  attempt(() => {
    for (const [editor, named] of byEditor) {
      editor.save(named.map(([, number]) => number))
        .forEach((text, i) => texts.set(named[i][0], texts.get(named[i][0]) + text));
    }
  });
  return Object.fromEntries(texts) as Record<Name, string>;
}
