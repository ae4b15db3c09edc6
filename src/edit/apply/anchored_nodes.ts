import { alignLists } from "../../document/align.ts";
import {
  attributeIn,
  attributesOf,
  isBlank,
  nodesOf,
  ownText,
  type SourceNode,
} from "../../document/markup.ts";
import type { SourceElement } from "../../document/source_file.ts";
import { unitsOf } from "../../document/splice/units.ts";
import { isTrue } from "../../features/nil/nil.ts";
import type { Plan } from "../../plan/plan.ts";
import { type Slot, WRAPPER } from "../../plan/slot.ts";
import { nameKey, XSI_URI } from "../../syntax/namespace.ts";
import type { Baseline } from "../baseline.ts";
import { COMMENT, INSTRUCTION } from "../record/entries.ts";
import { kindKey, type Recording } from "../record/recording.ts";
import type { ElementMerge } from "./element_merge.ts";

const NIL = { namespace: XSI_URI, localName: "nil" };

/** A comment or an instruction as a recording has it, without regard to white space. */
function remarkKey(text: string): string {
  return text.replace(/[ \t\r\n]+/g, " ").trim();
}

/** The nodes of an element's source, and the children of the baseline that were read from them. */
export class AnchoredNodes {
  readonly nodes: readonly SourceNode[];
  hasRecordedComments = false;
  readonly #source: SourceElement | undefined;
  /** For each child in the baseline, its node or -1. */
  readonly #nodes = new Map<number, number>();
  readonly #claimedNames = new Set<string>();
  readonly #unclaimed: number[] = [];
  #unclaimedByName: Map<string, number[]> | undefined;

  constructor(element: ElementMerge) {
    const { source, then: { children }, merge: { matching: { then } } } = element;
    this.#source = source;
    this.nodes = source ? nodesOf(source) : [];
    const anchors = source && element.anchors();
    const byElement = new Map<number, number>();
    this.nodes.forEach(({ element }, node) => element >= 0 && byElement.set(element, node));
    children.forEach((child, i) => {
      const anchor = anchors?.[i] ?? -1;
      this.#nodes.set(child, byElement.get(anchor) ?? -1);
      if (byElement.delete(anchor) && then.object(child) === undefined) {
        this.#claimedNames.add(kindKey(then, child));
      }
    });
    for (const node of byElement.values()) this.#unclaimed.push(node);
    if (source) this.#anchorRemarks(then, children, source);
  }

  /** Whether the source says that the element is nil. */
  get isNil(): boolean {
    return this.#source !== undefined && isTrue(attributeIn(this.#source, NIL) ?? "");
  }

  /** Whether an entry of the baseline is one of the element's children. */
  has(entry: number): boolean {
    return this.#nodes.has(entry);
  }

  nodeOf(entry: number): number {
    return this.#nodes.get(entry) ?? -1;
  }

  sourceAt(node: number): SourceElement | undefined {
    const element = this.nodes[node]?.element ?? -1;
    return element < 0 ? undefined : { file: this.#source!.file, element };
  }

  /** Whether a value was read from an element of this name. */
  isClaimed(name: string): boolean {
    return this.#claimedNames.has(name);
  }

  /** The elements that the baseline has nothing for: all, or those of one name. */
  unclaimed(name?: string): readonly number[] {
    if (name === undefined) return this.#unclaimed;
    if (this.#unclaimedByName === undefined) {
      const byName = this.#unclaimedByName = new Map<string, number[]>();
      for (const node of this.#unclaimed) {
        const key = nameKey(this.#source!.file.nameOf(this.nodes[node].element));
        if (!byName.get(key)?.push(node)) byName.set(key, [node]);
      }
    }
    return this.#unclaimedByName.get(name) ?? [];
  }

  #anchorRemarks(then: Recording, children: readonly number[], { file }: SourceElement): void {
    for (
      const [head, kind, open, close] of [[COMMENT, "comment", 4, 3], [
        INSTRUCTION,
        "instruction",
        2,
        2,
      ]] as const
    ) {
      const entries = children.filter((child) => then.head(child) === head);
      if (entries.length === 0) continue;
      this.hasRecordedComments ||= head === COMMENT;
      const nodes = this.nodes.flatMap((node, i) => node.kind === kind ? i : []);
      const written = nodes.map((i) =>
        remarkKey(file.text.slice(this.nodes[i].start + open, this.nodes[i].end - close))
      );
      const keys = entries.map((entry) => remarkKey(then.text(entry)));
      alignLists(written, keys).forEach((source, i) => {
        if (written[source] === keys[i]) this.#nodes.set(entries[i], nodes[source]);
      });
    }
  }
}

/** Whether a wrapper's source has anything that would not go with the items that were read from it. */
export function holdsUnknown(baseline: Baseline, entry: number, source: SourceElement): boolean {
  const { file } = source;
  const then = baseline.recording;
  const { attributes, children } = then.element(entry);
  const written = attributesOf(source).filter(({ namespace }) => namespace !== undefined);
  if (written.length > attributes.length) return true;
  const read = new Map(
    baseline.anchors(children, source).map((anchor, i) => [anchor, children[i]]),
  );
  const nodes = nodesOf(source);
  const hasComments = children.some((child) => then.head(child) === COMMENT);
  return unitsOf(file, nodes, true).units.some(({ node, start, end }) => {
    const { element, kind } = nodes[node];
    if (element < 0) {
      return !(kind === "comment" && hasComments) && !isBlank(file.text.slice(start, end));
    }
    if (!read.has(element)) return true;
    return baseline.sources.notesOn(file).slotAt(element)?.kind === WRAPPER &&
      holdsUnknown(baseline, read.get(element)!, { file, element });
  });
}

/** Whether a field was read from an object's element, or from a wrapper, and the baseline lacks it. */
export function hasUnwritten(
  baseline: Baseline,
  entry: number,
  source: SourceElement,
  plan?: Plan,
): boolean {
  const { file } = source;
  const notes = baseline.sources.notesOn(file);
  const { attributes, children, hasText } = baseline.recording.element(entry);
  const lacks = ({ tag }: Slot): boolean =>
    !attributes.some((one) => one.tag === tag) && attributeIn(source, tag!) !== undefined;
  if (plan?.attributes.some(lacks) || plan?.text && !hasText && !isBlank(ownText(source))) {
    return true;
  }
  const written = new Map(baseline.anchors(children, source).map((at, i) => [at, children[i]]));
  return file.index.children(source.element).some((element) =>
    notes.slotAt(element)?.kind === WRAPPER
      ? hasUnwritten(baseline, written.get(element) ?? -1, { file, element })
      : notes.givenBy(element) !== undefined && !notes.hasFailed(element) && !written.has(element)
  );
}
