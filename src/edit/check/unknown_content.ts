// Finds the parts of the source that no field names.

import { attributesOf, isBlank, ownText, type SourceAttribute } from "../../document/markup.ts";
import type { SourceElement } from "../../document/source_file.ts";
import { decode } from "../../document/spelling.ts";
import { LEAF, MIXED, WRAPPER } from "../../plan/slot.ts";
import { XmlError, type XmlIssueCode } from "../../syntax/error.ts";
import { isSameName, type QName, XSI_URI } from "../../syntax/namespace.ts";
import type { Baseline } from "../baseline.ts";
import type { Successors } from "../match/matching.ts";
import { mayBeEmpty } from "../read/anchors.ts";
import type { Recording } from "../record/recording.ts";

/** An unknown attribute, or an unknown element or text. */
export interface Unknown {
  readonly source: SourceElement;
  readonly attribute: SourceAttribute | undefined;
  readonly name: QName;
  readonly text: string;
  /** The element of the baseline that it stays with. */
  readonly host: number;
  /** Whether `rest()` has kept it, so that a program may have changed it. */
  readonly isKept: boolean;
}

/** The unknown parts of an element of the baseline, but not those of the objects read inside it. */
export function unknownIn(baseline: Baseline, element: number): Unknown[] {
  const { recording: then, sources } = baseline;
  const found: Unknown[] = [];
  const start = baseline.sourceOf(element);
  if (start === undefined) return found;
  const { file } = start;
  const notes = sources.notesOn(file);
  const add = (host: number, element: number, isKept: boolean, attribute?: SourceAttribute) => {
    const source = { file, element };
    const text = attribute ? decode(file, attribute.raw, true) : ownText(source);
    const name = attribute as QName | undefined ?? file.nameOf(element);
    if (name.namespace !== undefined) found.push({ source, attribute, name, text, host, isKept });
  };
  const pending = [[element, start.element, then.object(element) ? element : then.owner(element)]];
  for (const [host, element, owner, own = host] of pending) {
    const plan = then.plan(owner);
    const slot = notes.slotAt(element);
    const { attributes, children, hasText } = then.element(own);
    const takesText = plan.isHooked || (slot ? slot.kind === LEAF && !slot.carrier : plan.text);
    if (!(hasText && takesText) && !isBlank(ownText({ file, element }))) {
      add(host, element, hasText);
    }
    for (const attribute of attributesOf({ file, element })) {
      const tag = attributes.find(({ tag }) => isSameName(tag, attribute as QName))?.tag;
      const isKept = !!tag && !!plan.rest && !plan.attributes.some((one) => one.tag === tag) &&
        ![slot?.carrier, slot?.keyAttribute, plan.shared?.id].includes(tag) &&
        (own === owner || !slot?.planSet) &&
        !(tag.namespace === XSI_URI && tag.localName === "nil");
      if (!tag || isKept) add(host, element, isKept, attribute);
    }
    const anchors = baseline.anchors(children, { file, element });
    const entries = new Map(anchors.map((anchor, i) => [anchor, children[i]]));
    for (const inner of file.index.children(element)) {
      const entry = entries.get(inner);
      const isTaken = notes.slotAt(inner) !== undefined || notes.givenBy(inner) !== undefined;
      if (
        entry !== undefined &&
        (isTaken || !plan.rest || plan.text?.kind === MIXED && !plan.text.planSet)
      ) {
        const object = then.object(entry);
        if (!object || !baseline.wasRead(entry)) {
          // A wrapper with unknown content stays even if it is emptied.
          const stays = notes.slotAt(inner)?.kind === WRAPPER && mayBeEmpty(notes.slotAt(inner)!);
          pending.push([stays ? host : entry, inner, object ? entry : owner, entry]);
        }
      } else if (notes.slotAt(inner)?.kind === WRAPPER && !notes.hasFailed(inner)) {
        // An empty wrapper is not written, but stays.
        pending.push([host, inner, owner, -1]);
      } else if (!isTaken || notes.hasFailed(inner)) {
        for (let at = inner; at < file.index.next(inner); at++) {
          for (const attribute of [undefined, ...attributesOf({ file, element: at })]) {
            add(host, at, entry !== undefined, attribute);
          }
        }
      }
    }
  }
  return found;
}

/** The unknown parts of all the objects in whose text the pattern, which has the flag `g`, is found. */
export function unknownNear(baseline: Baseline, pattern: RegExp): Unknown[] {
  const { recording, sources } = baseline;
  const owners = new Set<number>();
  sources.files.forEach((file, number) => {
    const seen = new Set<number>();
    for (const match of file.text.matchAll(pattern)) {
      let element = file.elementAt(match.index);
      while (element > 0 && file.index.end(element) <= match.index) {
        element = file.index.parent(element);
      }
      for (; !seen.has(element); element = file.index.parent(element)) {
        seen.add(element);
        const entry = element === 0 ? recording.roots[number] : baseline.entryAt({ file, element });
        if (entry === undefined) continue;
        owners.add(entry);
        break;
      }
    }
  });
  return [...owners].flatMap((owner) => unknownIn(baseline, owner));
}

/** The entry of the saved graph that still has an unknown part, or -1. */
export function hostNow(part: Unknown, now: Recording, successors: Successors): number {
  const host = successors.of(part.host);
  if (host < 0 || !part.isKept) return host;
  for (let entry = host, end = now.next(host); entry < end; entry++) {
    if (now.value(entry) === part.text) return host;
  }
  return -1;
}

export function errorFor(parts: [Unknown, string][], code: XmlIssueCode): XmlError {
  return new XmlError(parts.map(([{ source: { file, element }, attribute }, message]) => (
    { code, message, ...file.position(element, attribute?.name, attribute?.start) }
  )));
}
