// The three-way merge: what differs between the baseline and the recording of a save is applied to
// the source, and all else is copied from it.

import { ChildPrinter } from "../../document/splice/children.ts";
import type { Piece } from "../../document/splice/element.ts";
import { layOut } from "../../document/splice/layout.ts";
import { spliceFile } from "../../document/splice/splice.ts";
import { spliceText } from "../../document/splice/text.ts";
import { indentAt } from "../../document/style.ts";
import { withIssues } from "../../syntax/error.ts";
import { isSameFault } from "../record/recorded_element.ts";
import { kindKey } from "../record/recording.ts";
import { hasUnwritten } from "./anchored_nodes.ts";
import { Arrangement } from "./arrangement.ts";
import { type Child, ElementMerge, type Merge } from "./element_merge.ts";
import { StartTag } from "./start_tag.ts";
import { hasTextChanged, TextMerge } from "./text.ts";

/** The saved text of a file. */
export function mergeFile(merge: Merge, number: number): string {
  const { matching, baseline } = merge;
  const now = matching.now.roots[number];
  const source = matching.partner(now) < 0 ? undefined : baseline.sourceOf(matching.partner(now));
  const then = source ? matching.partner(now) : -1;
  const isUnchanged = then >= 0 && matching.isUnchanged(now);
  return spliceFile<Child>(
    baseline.sources.files[number],
    { now, then, source, isUnchanged, slot: undefined, owner: -1, node: -1 },
    (printer, pending) => mergeElement(new ElementMerge(merge, printer, pending)),
  );
}

function mergeElement(element: ElementMerge): Piece<Child>[] {
  const { source, job, merge } = element;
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
  const printer = new ChildPrinter<Child>(element, tag.declarations.scope, !hasText);
  let content = isChanged || element.isRewritten
    ? undefined
    : patchChildren(element, printer, hasText);
  if (content === undefined) {
    const arrangement = new Arrangement(element, isChanged);
    content = hasText
      ? spliceText(
        element,
        arrangement,
        printer,
        isChanged ? new TextMerge(element, tag, arrangement) : undefined,
      )
      : layOut(element, arrangement, printer);
  }
  return tag.around(content, hasText);
}

/** The pieces of an element that only lies on the way to an edit, as most changed ones do. */
function passThrough(element: ElementMerge): Piece<Child>[] | undefined {
  const { now, then, source, job, place, file } = element;
  const isSameTag = source?.file === file && job.then >= 0 && now.tag === then.tag &&
    place.scope === file.scopeIn(file.index.parent(source.element)) && !element.isRewritten &&
    then.faults.length === 0 &&
    `${now.bindings}` === `${then.bindings}` && now.attributes.length === then.attributes.length &&
    now.attributes.every(({ tag, value }, i) =>
      tag === then.attributes[i].tag && value === then.attributes[i].value
    );
  if (!isSameTag) return undefined;
  const { text, index } = file;
  const at = source.element;
  const content = patchChildren(
    element,
    new ChildPrinter<Child>(element, file.scopeIn(at), true),
    false,
  );
  return content &&
    [
      text.slice(index.start(at), index.contentStart(at)),
      ...content,
      text.slice(index.contentEnd(at), index.end(at)),
    ];
}

/** Refuses a value that cannot be written, unless it is as it was read. */
function checkFaults({ now, then, source, file }: ElementMerge): void {
  const error = now.faults
    .find((one) => one.error && !then.faults.some((old) => isSameFault(one, old)))?.error;
  if (error === undefined) return;
  // The path is that of the graph, and the line that of the element's source.
  const place = source?.file === file ? source.file.position(source.element) : undefined;
  const name = file.name === undefined ? undefined : { file: file.name };
  throw withIssues(error, (issue) => ({ ...name, ...place, ...issue }));
}

/** Whether white space in an element is data, or may be. */
function isTextual({ now, then, textSlot, plan, isHooked }: ElementMerge): boolean {
  const isVerbatim = plan && !isHooked ? plan.text !== undefined : now.isVerbatim;
  return textSlot !== undefined || now.hasText || isVerbatim || then.hasText;
}

/**
 * The content, if each child is where it was. This is the way down to most edits, so it looks at
 * no node but the changed children.
 */
function patchChildren(
  element: ElementMerge,
  printer: ChildPrinter<Child>,
  hasText: boolean,
): Piece<Child>[] | undefined {
  const { now, then, source, job, merge: { matching } } = element;
  if (!source || !printer.copies || element.isRetyped || job.now < 0 || job.then < 0) return;
  if (now.children.length !== then.children.length) return;
  if (then.faults.some(({ slot }) => slot?.isList && element.isNewlySet(slot))) return;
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
  const pieces: Piece<Child>[] = [];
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
      owner: element.owner,
      node: -1,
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
