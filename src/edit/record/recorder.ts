import type { Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import type { WriteObserver } from "../../session/write_session.ts";
import type { XmlError } from "../../syntax/error.ts";
import type { Binding, QName } from "../../syntax/namespace.ts";
import { Emitter } from "../../syntax/print/emitter.ts";
import { Output } from "../../syntax/print/output.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import {
  BINDINGS,
  CDATA,
  COMMENT,
  FAULT,
  INSTRUCTION,
  ITEM,
  LINK,
  SHARED,
  TEXT,
  VERBATIM,
} from "./entries.ts";
import type { Recording } from "./recording.ts";
import type { Deferrer } from "./shared_places.ts";

/** Takes everything and keeps nothing. Characters are checked in what is printed later. */
class NoOutput extends Output {
  override byte(): void {}
  override markup(): void {}
  override escaped(): boolean {
    return true;
  }
}

let noOutput: NoOutput | undefined;

/** An emitter that records a walk instead of printing it. It makes the same checks of its use. */
export class Recorder extends Emitter implements WriteObserver {
  readonly noId: string;
  /** The shared objects that were put off, and have not been written in full yet. */
  readonly awaited: Set<object> = new Set();
  /** The notes for the links in the next value. */
  note = "";
  deferrer: Deferrer | undefined = undefined;
  /** Is told of each reference by path to a shared object. */
  onPath: ((object: object) => void) | undefined = undefined;
  readonly recording: Recording;
  // By depth: the entry of each open element, the depth of the innermost object there, and whether
  // it holds an object whose ID has not been noted.
  readonly #elements: number[] = [];
  readonly #owners: number[] = [0];
  readonly #lacksId: boolean[] = [];
  /** Held back until it is known whether the element's object must come before them. */
  #bindings: readonly Binding[] | undefined = undefined;
  #isInText = false;
  /** The targets of the links in the next value. */
  #links: object[] = [];
  readonly #held: { depth: number; note: string; links: object[] }[] = [];

  constructor(recording: Recording) {
    super({}, false, undefined, noOutput ??= new NoOutput());
    this.recording = recording;
    this.noId = recording.markers.noId;
  }

  override start(tag: Tag, required?: readonly Binding[]): void {
    if (this.#bindings !== undefined) this.#addBindings();
    if (this.note !== "" || this.#links.length > 0) this.#holdLinks();
    const entry = this.recording.open(tag);
    super.start(tag, required);
    this.#elements[this.depth] = entry;
    this.#owners[this.depth] = this.#owners[this.depth - 1];
    this.#lacksId[this.depth] = false;
    if (required !== undefined && required.length > 0) this.#bindings = required;
  }

  override end(): void {
    if (this.#bindings !== undefined) this.#addBindings();
    if (this.#links.length > 0) this.#addLinks();
    const element = this.#elements[this.depth];
    if (this.#lacksId[this.depth]) this.recording.setId(element, undefined, false);
    this.recording.close(element);
    super.end();
    const held = this.#held;
    if (held.length > 0 && held[held.length - 1].depth === this.depth) {
      ({ note: this.note, links: this.#links } = held.pop()!);
    }
  }

  override attribute(tag: Tag, value: string): void {
    if (value !== this.noId) this.#addValue(tag, value);
    super.attribute(tag, value);
  }

  override text(text: string): void {
    this.#isInText = true;
    super.text(text);
    this.#isInText = false;
    if (text !== "" && text !== this.noId) this.#addValue(TEXT, text);
  }

  override cdata(text: string): void {
    this.#isInText = true;
    super.cdata("");
    this.#isInText = false;
    this.#addValue(CDATA, text);
  }

  override comment(text: string): void {
    super.comment(text);
    this.#add(COMMENT, text);
  }

  override instruction(target: string, data: string): void {
    super.instruction(target, data);
    this.#add(INSTRUCTION, data === "" ? target : `${target} ${data}`);
  }

  override qualifiedName(name: QName): string {
    const tag = this.tag(name.namespace, name.localName, name.prefix, false);
    return this.recording.markers.forName(tag);
  }

  override keepVerbatim(): void {
    if (!this.#isInText) this.#add(VERBATIM, undefined);
  }

  object(object: object, plan: Plan): void {
    this.#owners[this.depth] = this.depth;
    this.recording.addObject(object, plan);
    this.#lacksId[this.depth] = true;
    if (plan.shared === undefined) return;
    this.recording.hasShared = true;
    this.awaited.delete(object);
  }

  defers(object: object, tag: Tag): boolean {
    const isDeferred = this.deferrer!(object, tag);
    if (isDeferred) this.awaited.add(object);
    return isDeferred;
  }

  reference(object: object, { sharing }: Plan): void {
    const { isHooked, create } = this.recording.plan(this.#elements[this.#owners[this.depth]]);
    if (isHooked || create) this.recording.hasEagerReference = true;
    this.recording.hasSharedLinks = true;
    this.#add(SHARED, object);
    if (sharing!.byPath) this.onPath!(object);
  }

  item(value: unknown): void {
    this.#add(ITEM, value);
  }

  link(target: object): void {
    this.#links.push(target);
  }

  fault(error: XmlError, slot: Slot | undefined, value: unknown): void {
    this.#add(FAULT, { error, slot, value });
  }

  unset(slot: Slot): void {
    this.#add(FAULT, { error: undefined, slot, value: undefined });
  }

  /** Notes the ID of the innermost object. */
  identify(id: string, isOwn: boolean): void {
    const depth = this.#owners[this.depth];
    this.recording.setId(this.#elements[depth], id, isOwn);
    this.#lacksId[depth] = false;
  }

  /** An object's own text is worked out on its start tag, and may be written after its children. */
  #holdLinks(): void {
    const { depth, note } = this;
    if (this.#owners[depth] !== depth || this.recording.plan(this.#elements[depth]).isHooked) {
      return;
    }
    this.#held.push({ depth, note, links: this.#links });
    [this.note, this.#links] = ["", []];
  }

  #addValue(head: Tag | number, value: string): void {
    this.#add(head, this.note === "" ? value : value + this.note);
    this.note = "";
    if (this.#links.length > 0) this.#addLinks();
  }

  #addLinks(): void {
    const links = this.#links;
    for (let i = 0; i < links.length; i++) this.#add(LINK, links[i]);
    while (links.pop() !== undefined);
  }

  #add(head: Tag | number, value: unknown): void {
    if (this.#bindings !== undefined) this.#addBindings();
    this.recording.add(head, value);
  }

  #addBindings(): void {
    this.recording.add(BINDINGS, JSON.stringify(this.#bindings));
    this.#bindings = undefined;
  }
}
