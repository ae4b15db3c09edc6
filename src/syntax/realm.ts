// Each realm has its own built-in classes. Under Jest, what `structuredClone`, `TextEncoder` or
// `response.json()` gives is of another realm than the program, so `instanceof` does not know it.

/** `instanceof` for a built-in class, of this realm or of another. */
export function isBuiltIn<T>(value: unknown, Class: new (...args: never[]) => T): value is T {
  return value instanceof Class || typeof value === "object" &&
      Object.prototype.toString.call(value) === `[object ${Class.name}]`;
}

/** Whether a prototype is the `Object.prototype` of any realm. */
export function isObjectPrototype(prototype: object): boolean {
  return prototype === Object.prototype ||
    Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === "Object";
}
