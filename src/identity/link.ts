import type { PlanSet } from "../plan/plan_set.ts";
import type { Site } from "../syntax/parse/issues.ts";
import type { Tokenizer } from "../syntax/parse/tokenizer.ts";
import type { Fault } from "./id_assigner.ts";
import type { Registry } from "./registry.ts";
import type { Lookup } from "./scopes.ts";

/**
 * Finds a target by other means than its ID. Gives its index, why there is none, or
 * `undefined` to have it looked for by ID after all.
 */
export type Finder = (registry: Registry, link: Link) => number | Fault | undefined;

/** A reference that has been read, and stands in for its target until the link pass. */
export class Link implements Site {
  readonly lookup: Lookup;
  readonly id: string;
  readonly node: number;
  readonly offset: number;
  readonly attribute: string | undefined;
  /** What the link pass put in its place. Before that, the text to put there if it finds nothing. */
  object: unknown;
  finder: Finder | undefined = undefined;

  constructor(lookup: Lookup, id: string, tokens: Tokenizer, attribute: number, text?: string) {
    this.lookup = lookup;
    this.id = id;
    this.node = tokens.node;
    this.offset = attribute < 0 ? tokens.element.offset : tokens.attributes.offsets[attribute];
    this.attribute = attribute < 0 ? undefined : tokens.attributes.names[attribute].raw;
    this.object = text;
  }

  get target(): PlanSet {
    return this.lookup.target;
  }
}

/**
 * Puts targets in place of the links in a value; by default, those that the link pass found. Arrays
 * are changed in place, so that all who hold them agree. They close up over links that are broken.
 */
export function withTargets(
  value: unknown,
  targetOf = (link: Link): unknown => link.object,
): unknown {
  if (value instanceof Link) return targetOf(value);
  if (!Array.isArray(value) || value.constructor !== Array) return value;
  let kept = 0;
  for (const item of value) {
    const target = withTargets(item, targetOf);
    if (target === undefined && item !== undefined) continue;
    if (!Object.is(value[kept], target)) value[kept] = target;
    kept++;
  }
  if (kept < value.length) value.length = kept;
  return value;
}
