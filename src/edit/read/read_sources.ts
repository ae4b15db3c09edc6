// Reads the documents of a `load`, and keeps what a save needs to know of them.

import { memberNamed, refuseElement } from "../../features/subtypes/read.ts";
import { incompleteObjects } from "../../plan/plan_for.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { Linker } from "../../identity/linker.ts";
import type { Model } from "../../model/types.ts";
import { Binder } from "../../read/binder.ts";
import { keepReadingShapes } from "../../read/idle_instances.ts";
import type { DeserializeOptions } from "../../read/options.ts";
import type { XmlIssue } from "../../syntax/error.ts";
import { supplyWhole } from "../../syntax/input/input.ts";
import type { XmlInput } from "../../syntax/options.ts";
import { NONE, START } from "../../syntax/parse/tokenizer.ts";
import { FileEncoding } from "../../document/encoding/file_encoding.ts";
import { FileLinks } from "./file_links.ts";
import { IndexingTokenizer } from "../../document/indexing_tokenizer.ts";
import { SourceFile } from "../../document/source_file.ts";

/** A document, and its name if it is one of several. */
export type NamedInput = readonly [name: string | undefined, input: XmlInput];

/** What was read. */
export interface Sources {
  readonly files: readonly SourceFile[];
  /** The root object of each. */
  readonly values: unknown[];
  readonly links: FileLinks;
  /** The objects that `resolve` gave, with the IDs that it was asked for. */
  readonly resolved: Map<unknown, string>;
  readonly resolvedIds: Set<string>;
  /** The objects whose ID an earlier one has. */
  readonly duplicates: Set<object>;
  /** The IDs of the links that found nothing. */
  readonly brokenLinks: Set<string>;
  /** How many references to shared objects a hook met before those objects. */
  readonly missedByHooks: number;
}

/** One document, read up to its link pass. */
class Reading {
  readonly binder: Binder;
  readonly file: SourceFile;
  /** The issues that reading went on from. */
  readonly issues: { code: string; offset: number }[] = [];

  constructor(root: PlanSet, [name, input]: NamedInput, options: DeserializeOptions) {
    const tokens = new IndexingTokenizer(options);
    tokens.fileName = name;
    const { charset } = supplyWhole(tokens, input);
    const onIssue = options.onIssue && ((issue: XmlIssue): void => {
      this.issues.push({ code: issue.code, offset: tokens.lastLocated });
      options.onIssue!(issue);
    });
    const binder = this.binder = new Binder(tokens, root, { ...options, onIssue });
    while (tokens.next() !== START);
    binder.begin(memberNamed(root, tokens) ?? refuseElement(root, tokens));
    binder.run(0);
    while (tokens.next() !== NONE);
    const label = options.encoding ?? tokens.declaration?.encoding;
    this.file = new SourceFile(tokens, new FileEncoding(input, charset, label));
    const { registry } = binder.session;
    const { index } = tokens;
    registry.forEach((object, _, at) => {
      const element = tokens.elementOf(registry.siteAt(at).node);
      // A hook may hand its own element to another model.
      if (index.object(element) === undefined) index.setObject(element, object);
    });
  }
}

export function readSources(
  root: PlanSet,
  inputs: readonly NamedInput[],
  options: DeserializeOptions,
): Sources {
  keepReadingShapes(root);
  const resolved = new Map<unknown, string>();
  const brokenLinks = new Set<string>();
  const resolve = (id: string, model: Model<unknown>): unknown => {
    const object = options.resolve?.(id, model) ?? undefined;
    if (object === undefined) brokenLinks.add(id);
    else resolved.set(object, id);
    return object;
  };
  const readings = inputs.map((input) => new Reading(root, input, { ...options, resolve }));
  const files = readings.map(({ file }) => file);
  const sessions = readings.map(({ binder }) => binder.session);
  const links = new FileLinks(files.map(({ name }) => name ?? ""));
  if (files[0]?.name !== undefined) links.connect(sessions);
  Linker.runAll(sessions.map(({ linker }) => linker));
  const values = readings.map(({ binder }) => binder.finish());

  const duplicates = new Set<object>();
  for (const { file, issues } of readings) {
    for (const { code, offset } of issues) {
      const element = file.elementAt(offset);
      if (code === "duplicate-id") duplicates.add(file.objectAround(element)!);
      else if (code !== "unknown-content") {
        file.unread.add(element);
        incompleteObjects().add(file.objectAround(element)!);
      }
    }
  }
  const resolvedIds = new Set(resolved.values());
  const missedByHooks = sessions.reduce((sum, { linker }) => sum + linker.missedByHooks, 0);
  return { files, values, links, resolved, resolvedIds, duplicates, brokenLinks, missedByHooks };
}
