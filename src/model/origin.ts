// The property by which an object that was loaded with `track`, and any copy of it, names its element.

export const ORIGIN_KEY = "$origin";

export function originOf(object: object): string | undefined {
  const origin = (object as { $origin?: unknown }).$origin;
  return typeof origin === "string" ? origin : undefined;
}

/** An object that `create` has frozen goes without. */
export function setOrigin(object: object, origin: string): void {
  if (Object.isExtensible(object)) (object as { $origin?: string }).$origin = origin;
}

/** Lists values by their objects. An object that has none finds those of the first with its origin. */
export class ByObject<T> {
  readonly #lists = new Map<object | string, T[]>();

  add(object: object, value: T): void {
    if (this.#lists.get(object)?.push(value)) return;
    const [list, origin] = [[value], originOf(object)];
    this.#lists.set(object, list);
    if (origin !== undefined && !this.#lists.has(origin)) this.#lists.set(origin, list);
  }

  own(object: object): readonly T[] {
    return this.#lists.get(object) ?? [];
  }

  orCopy(object: object): readonly T[] {
    return this.#lists.get(object) ?? this.#lists.get(originOf(object)!) ?? [];
  }
}
