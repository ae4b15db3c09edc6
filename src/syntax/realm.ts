// Each realm has its own built-in classes. Under Jest, what `structuredClone`, `TextEncoder` or
// `response.json()` gives is of another realm than the program, so `instanceof` does not know it.

/** `instanceof` for a built-in class, of this realm or of another. */
export function isBuiltIn<T>(value: unknown, Class: new (...args: never[]) => T): value is T {
  if (value instanceof Class) return true;
  if (typeof value !== "object" || value === null) return false;
  // Most values are no built-in at all, and comparing a constant spares them the building of a tag.
  const tag = Object.prototype.toString.call(value);
  return tag !== "[object Object]" && tag === `[object ${Class.name}]`;
}

/** Whether a prototype is the `Object.prototype` of any realm. */
export function isObjectPrototype(prototype: object): boolean {
  return prototype === Object.prototype ||
    Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === "Object";
}
