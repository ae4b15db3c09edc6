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
