// The three-way merge: what differs between the baseline and the recording of a save is applied to
// the source, and all else is copied from it.

import { XmlError } from "../../syntax/error.ts";
import { isSameFault, kindKey } from "../record/recording.ts";
import { attributesOf, isBlank, isText, nodesOf } from "../../document/markup.ts";
import { type SourceElement } from "../../document/source_file.ts";
import { indentAt } from "../../document/style.ts";
import { Printer } from "../../document/splice/printer.ts";
import { hasUnwritten } from "./anchored_nodes.ts";
import { Arrangement } from "./arrangement.ts";
import { ChildPrinter, reindentFor } from "../../document/splice/children.ts";
import {
  type Changes,
  ElementMerge,
  type Merge,
  type Pending,
  type Piece,
} from "./element_merge.ts";
import { layOut } from "../../document/splice/layout.ts";
import { StartTag } from "./start_tag.ts";
import { hasTextChanged, mergeText } from "../../document/splice/text.ts";

/** The saved text of a file. */
export function mergeFile(changes: Changes, number: number): string {
  const { baseline } = changes.matching.origins;
  const file = baseline.sources.files[number];
  const merge = {
    ...changes,
    file,
    baseline,
    markers: baseline.markers,
    printer: new Printer(file),
  };
  const { text, index } = file;
  const saved = [text.slice(0, index.start(0))];
  const pending: Piece[] = [text.slice(index.end(0)), rootOf(merge, number)];
  while (pending.length > 0) {
    const piece = pending.pop()!;
    if (typeof piece === "string") saved.push(piece);
    else if (isAsItWas(merge, piece)) {
      saved.push(text.slice(index.start(piece.source!.element), index.end(piece.source!.element)));
    } else {
      const pieces = mergeElement(new ElementMerge(merge, piece));
      for (let i = pieces.length; i-- > 0;) pending.push(pieces[i]);
    }
  }
  return saved.join("");
}

function rootOf({ file, baseline, matching }: Merge, number: number): Pending {
  const now = matching.now.roots[number];
  let then = matching.partner(now);
  const near = { file, element: 0 };
  const source = then < 0 ? undefined : baseline.sourceOf(then);
  if (source === undefined) then = -1;
  const isUnchanged = then >= 0 && matching.isUnchanged(now);
  const [scope, indent] = [file.scopeIn(-1), indentAt(file.text, file.index.start(0)) ?? ""];
  return {
    now,
    then,
    source,
    isUnchanged,
    slot: undefined,
    scope,
    indent,
    reindent: source && reindentFor(source, file, indent),
    near,
    owner: -1,
  };
}

function isAsItWas({ file }: Merge, { source, isUnchanged, scope, reindent }: Pending): boolean {
  return isUnchanged && source?.file === file && !reindent &&
    scope === file.scopeIn(file.index.parent(source.element));
}

function mergeElement(element: ElementMerge): Piece[] {
  const { source, job, merge } = element;
  merge.printer.at = source ?? job.near;
  checkFaults(element);
  const { plan, now: { object } } = element;
  const mayMigrate = plan && !plan.isHooked && (plan.create || "afterRead" in object!);
  if (
    mayMigrate && source && !job.isUnchanged && hasUnwritten(merge.baseline, job.then, source, plan)
  ) {
    element.doubt();
  }
  const hasText = isTextual(element);
  const passed = hasText ? undefined : passThrough(element);
  if (passed !== undefined) return passed;
  const tag = new StartTag(element);
  const isChanged = hasText && hasTextChanged(element, tag);
  const printer = new ChildPrinter(element, tag.declarations.scope, !hasText);
  let content = isChanged || element.isRewritten
    ? undefined
    : patchChildren(element, printer, hasText);
  if (content === undefined) {
    const arrangement = new Arrangement(element, isChanged);
    content = hasText
      ? mergeText(element, tag, arrangement, printer, isChanged)
      : layOut(element, arrangement, printer);
  }
  if (content.length === 0 && closesItself(element, hasText)) return [tag.print(true)];
  return [tag.print(false), ...content, endTag(element, tag.name)];
}

/** The pieces of an element that only lies on the way to an edit, as most changed ones do. */
function passThrough(element: ElementMerge): Piece[] | undefined {
  const { now, then, source, job, merge: { file } } = element;
  const isSameTag = source?.file === file && job.then >= 0 && now.tag === then.tag &&
    job.scope === file.scopeIn(file.index.parent(source.element)) && !element.isRewritten &&
    then.faults.length === 0 &&
    `${now.bindings}` === `${then.bindings}` && now.attributes.length === then.attributes.length &&
    now.attributes.every(({ tag, value }, i) =>
      tag === then.attributes[i].tag && value === then.attributes[i].value
    );
  if (!isSameTag) return undefined;
  const { text, index } = file;
  const at = source.element;
  const content = patchChildren(element, new ChildPrinter(element, file.scopeIn(at), true), false);
  return content &&
    [
      text.slice(index.start(at), index.contentStart(at)),
      ...content,
      text.slice(index.contentEnd(at), index.end(at)),
    ];
}

/** Refuses a value that cannot be written, unless it is as it was read. */
function checkFaults({ now, then, source, merge }: ElementMerge): void {
  const error = now.faults
    .find((one) => one.error && !then.faults.some((old) => isSameFault(one, old)))?.error;
  if (error === undefined) return;
  // The path is that of the graph, and the line that of the element's source.
  const place = source?.file === merge.file ? source.file.position(source.element) : undefined;
  const file = merge.file.name === undefined ? undefined : { file: merge.file.name };
  const issues = error.issues.map((issue) => ({ ...file, ...place, ...issue }));
  throw new XmlError(issues, "cause" in error ? { cause: error.cause } : undefined);
}

/** Whether white space in an element is data, or may be. */
function isTextual({ now, then, job, source, textSlot, plan, isHooked }: ElementMerge): boolean {
  if (job.now < 0 && job.then < 0) return isProse(source!);
  const isVerbatim = plan && !isHooked ? plan.text !== undefined : now.isVerbatim;
  return textSlot !== undefined || now.hasText || isVerbatim || then.hasText;
}

/** For an element that the model knows nothing of. */
function isProse(source: SourceElement): boolean {
  const nodes = nodesOf(source);
  const { text } = source.file;
  return nodes.every(isText) ||
    nodes.some((node) => isText(node) && !isBlank(text.slice(node.start, node.end))) ||
    attributesOf(source).some(({ name, raw }) => name === "xml:space" && raw === "preserve");
}

/**
 * The content, if each child is where it was. This is the way down to most edits, so it looks at
 * no node but the changed children.
 */
function patchChildren(
  element: ElementMerge,
  printer: ChildPrinter,
  hasText: boolean,
): Piece[] | undefined {
  const { now, then, source, job, merge: { matching } } = element;
  if (!source || !printer.copies || element.isRetyped || job.now < 0 || job.then < 0) return;
  if (now.children.length !== then.children.length) return;
  const changed: number[] = [];
  for (let i = 0; i < now.children.length; i++) {
    const child = now.children[i];
    if (hasText && matching.now.isText(child) && matching.then.isText(then.children[i])) continue;
    if (element.partner(child) !== then.children[i]) return;
    if (element.isUnchanged(child)) continue;
    // An object that has moved to another field may belong elsewhere among its siblings.
    if (kindKey(matching.now, child) !== kindKey(matching.then, then.children[i])) return;
    changed.push(i);
  }
  const { text, index } = source.file;
  const anchors = changed.length > 0 ? element.anchors() : [];
  if (changed.some((i) => anchors[i] < 0 || index.isInEntity(anchors[i]))) return;
  const pieces: Piece[] = [];
  let at = index.contentStart(source.element);
  for (const i of changed.sort((a, b) => anchors[a] - anchors[b])) {
    const [start, end] = [index.start(anchors[i]), index.end(anchors[i])];
    const slot = element.slotOf(matching.now.tag(now.children[i]));
    // An item that a conversion dropped, such as the first of two with one key, could come back.
    if (
      slot?.isList && slot.conversion &&
      index.children(source.element).length > anchors.length
    ) return;
    const versions = {
      now: now.children[i],
      then: then.children[i],
      source: { file: source.file, element: anchors[i] },
      isUnchanged: false,
      slot,
    };
    const node = { kind: "element", start, end, element: anchors[i] } as const;
    pieces.push(
      text.slice(at, start),
      printer.kept(node, versions, hasText ? undefined : indentAt(text, start)),
    );
    at = end;
  }
  const rest = text.slice(at, index.contentEnd(source.element));
  return rest === "" ? pieces : [...pieces, rest];
}

/** Whether an element without content is written as `<a/>`. */
function closesItself(element: ElementMerge, hasText: boolean): boolean {
  const { source } = element;
  if (source === undefined) return element.style.emptyEnd !== "";
  const { index } = source.file;
  if (index.isEmptyTag(source.element)) return true;
  const hadContent = index.contentStart(source.element) < index.contentEnd(source.element);
  return hadContent && !hasText && element.style.emptyEnd !== "";
}

function endTag({ source }: ElementMerge, name: string): string {
  if (source === undefined) return `</${name}>`;
  const { file: { text, index }, element } = source;
  const space = text.slice(
    index.contentEnd(element) + 2 + index.name(element).raw.length,
    index.end(element) - 1,
  );
  return `</${name}${space}>`;
}
