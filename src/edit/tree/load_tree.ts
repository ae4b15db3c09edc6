import { IndexingTokenizer } from "../../document/indexing_tokenizer.ts";
import { SourceFile } from "../../document/source_file.ts";
import type { XmlPosition } from "../../syntax/error.ts";
import { supplyWhole } from "../../syntax/input/input.ts";
import type { ParseOptions, XmlInput } from "../../syntax/options.ts";
import type { XmlDocument, XmlNode } from "../../tree/nodes.ts";
import { readDocument, type Spans } from "../../tree/parse.ts";
import { BesideRoot } from "./beside_root.ts";
import { Positions } from "./positions.ts";
import { saveTree } from "./save.ts";
import { Snapshot } from "./snapshot.ts";

/** A document that is open for editing as a tree. */
export interface LoadedTree {
  /** The tree. Change it in place: a node is known by its identity, and a copy is a new node. */
  value: XmlDocument;
  /**
   * The text of the input, with only what was edited changed. Throws an `XmlError` for an edit that
   * cannot be saved, and may be called again after that or after more edits.
   */
  save(): string;
  /** The same as bytes, in the file's own encoding and with its byte-order mark. */
  saveBytes(): Uint8Array<ArrayBuffer>;
  /** Where in the input a node, or one of its attributes, was read; `undefined` if it is new. */
  positionOf(node: XmlNode, attribute?: string): XmlPosition | undefined;
}

/**
 * Reads a document as `parseTree` does, and keeps its source, so that a save changes only what was
 * edited. It needs no model.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const file = x.loadTree("<app debug='no' ><!-- ours --><port>80</port></app>");
 * x.setText(x.find(file.value, "app/port")!, "8080");
 * assertEquals(file.save(), "<app debug='no' ><!-- ours --><port>8080</port></app>");
 * ```
 */
export function loadTree(input: XmlInput, options: ParseOptions = {}): LoadedTree {
  const tokens = new IndexingTokenizer(options);
  const { charset } = supplyWhole(tokens, input);
  const spans: Spans = new Map();
  let value = readDocument(tokens, spans);
  const file = new SourceFile(tokens, input, charset);
  file.hasHeadings = true;
  const snapshot = new Snapshot(file, value.root);
  const besideRoot = new BesideRoot(file, value, spans);
  const positions = new Positions(file, snapshot, spans);
  const save = (): string => saveTree(file, snapshot, besideRoot, value);
  return {
    get value(): XmlDocument {
      return value;
    },
    set value(document: XmlDocument) {
      value = document;
    },
    save: () => file.encoding.textMark + save(),
    saveBytes: () => file.encode(save()),
    positionOf: (node, attribute) => positions.of(node, attribute),
  };
}
