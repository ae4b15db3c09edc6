/**
 * Sets a property that holds a link or a list of them. Where it cannot be assigned, it will do that
 * it holds the link already, or an array that can be filled.
 */
export function setLink(object: Record<string, unknown>, key: string, value: unknown): void {
  try {
    object[key] = value;
  } catch (cause) {
    if (hasSetter(object, key)) throw cause;
    const held = object[key];
    if (held === value) return;
    if (Array.isArray(held) && Array.isArray(value)) {
      const isFilled = Reflect.set(held, "length", 0) &&
        value.every((item, i) => Reflect.set(held, i, item));
      // A getter may hand out copies.
      if (isFilled && (object[key] as unknown[]).length === value.length) return;
      if (value.length + held.length === 0) return;
    }
    throw new Error(
      "links are set after an object is made; give the property a setter or leave it writable, " +
        "and use the option freeze in place of Object.freeze",
      { cause },
    );
  }
}

function hasSetter(object: object, key: string): boolean {
  for (let at = object; at; at = Object.getPrototypeOf(at)) {
    if (Object.getOwnPropertyDescriptor(at, key)?.set) return true;
  }
  return false;
}
