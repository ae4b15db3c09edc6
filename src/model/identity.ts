// How IDs are spelled and compared, and what is remembered of them beside the objects.

import { PrivateFieldHost } from "../syntax/private_field_host.ts";
import { isAttempting, onFailure } from "./attempt.ts";
import type { Codec } from "./codec.ts";

/** What is remembered about one object. */
export class IdMemory {
  /** The ID that it was read with or first given; `null` if it was read without one. */
  id: string | null | undefined = undefined;
  isRead = false;
  /** Whether it was given that ID in a loaded graph, and so keeps it in the file. */
  isLasting = false;
  /** The ID that it was last given in place of that one, which another object had. */
  spare: string | undefined = undefined;
  /** The highest numbers in the IDs of its document: as in `7`, and as in `id7`. */
  highest: readonly number[] | undefined = undefined;
  /** Its row in the draft that met it last. This saves each draft a map of its own. */
  row = -1;
  /** The plan that it was read with, where its fields alone might not show that. */
  plan: object | undefined = undefined;
  /** Whether it was loaded with a value missing. It then keeps that plan, which it may not suit. */
  isIncomplete = false;
}

/** Keeps an object's memory in a private field of that object. */
class MemoryHolder extends PrivateFieldHost {
  readonly #memory = new IdMemory();

  static memoryOf(object: object): IdMemory | undefined {
    // A value that is no object is refused elsewhere, with its place.
    const holder = Object(object) as MemoryHolder;
    return #memory in holder ? holder.#memory : undefined;
  }
}

function restoreOnFailure(memory: IdMemory): void {
  const before = { ...memory };
  onFailure(() => Object.assign(memory, before));
}

/** The IDs that objects were read with or first given. Each lives as long as its object. */
export class RememberedIds {
  /** An object that is frozen or sealed may not take a private field. */
  readonly #ofSealed = new WeakMap<object, IdMemory>();

  get(object: object): string | null | undefined {
    return this.find(object)?.id;
  }

  /** Notes what an object was read with. */
  set(object: object, id: string | null): void {
    const memory = this.open(object);
    memory.id = id;
    memory.isRead = true;
  }

  find(object: object): IdMemory | undefined {
    return MemoryHolder.memoryOf(object) ?? this.#ofSealed.get(object);
  }

  /** The object's memory, to change. It is made if there is none. */
  open(object: object): IdMemory {
    const memory = this.find(object) ?? this.#create(object);
    if (isAttempting()) restoreOnFailure(memory);
    return memory;
  }

  #create(object: object): IdMemory {
    if (Object.isExtensible(object)) return MemoryHolder.memoryOf(new MemoryHolder(object))!;
    return this.#ofSealed.set(object, new IdMemory()).get(object)!;
  }
}

let remembered: RememberedIds | undefined;

export function rememberedIds(): RememberedIds {
  return remembered ??= new RememberedIds();
}

/** An ID's one spelling, so that `01` finds the key `1`; `undefined` if it is not of that type. */
export function canonicalId(codec: Codec | undefined, text: string): string | undefined {
  if (codec === undefined || codec.parts.inner!.parts.type === "string") return text;
  try {
    return codec.write(codec.read(text, undefined!), undefined!);
  } catch {
    return undefined;
  }
}

/** What an ID in its canonical spelling is compared by. */
export function keyOf(codec: Codec | undefined, id: string): string {
  return codec?.parts.normalize?.(id) ?? id;
}

/** What any text is compared by, as an ID of this type; `undefined` if it cannot be one. */
export function keyOfText(codec: Codec | undefined, text: string): string | undefined {
  const id = canonicalId(codec, text);
  try {
    return id === undefined ? id : keyOf(codec, id);
  } catch {
    return undefined;
  }
}
