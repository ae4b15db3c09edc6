import { defineValue, expected, type WriteContext } from "../model/codec.ts";
import type { ModelRef, Value } from "../model/types.ts";
import { prepareTarget } from "../plan/prepare.ts";
import type { Slot } from "../plan/slot.ts";
import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { type Fault, idInReference, type ReferenceContext } from "./id_assigner.ts";
import type { Finder, Link } from "./link.ts";
import { isOutside, omitOutside } from "./outside.ts";

/** How a reference is spelled. */
export interface RefOptions {
  /** Text that means "no reference", such as an empty GUID. It reads as `undefined`. */
  readonly none?: string;
  /** Text before the ID, such as `"#"` for a URI fragment. */
  readonly prefix?: string;
  /** Text after the ID, such as the `")"` of `url(#a)`. */
  readonly suffix?: string;
}

/** What stands between the prefix and the suffix, if the text has both. */
export function between(text: string, prefix: string, suffix: string): string | undefined {
  const word = trim(text);
  const end = word.length - suffix.length;
  if (end < prefix.length || !word.startsWith(prefix) || !word.endsWith(suffix)) return undefined;
  return word.slice(prefix.length, end);
}

export const IN_ANOTHER_FILE: Fault = [
  "dangling-reference",
  "it is in another file; use loadAll, resolve or orText",
];

const notHere: Finder = (_, { id }) => id.includes("#") ? IN_ANOTHER_FILE : undefined;

/** The `b.xml#a` in a text that has a file's name before the `#` with which its prefix ends. */
export function inAnotherFile(text: string, prefix: string, suffix: string): string | undefined {
  const target = between(text, prefix.replace(/#$/, ""), suffix);
  return target && target.indexOf("#") > 0 && /^$|#$/.test(prefix) ? target : undefined;
}

/** A reference up to its suffix, with the name of its target's file if that is another. */
export function withFile(prefix: string, file: string | undefined, id: string): string {
  return file ? `${prefix.replace(/#$/, "")}${file}#${id}` : prefix + id;
}

/**
 * The object of a model that has the ID written here.
 *
 * @example
 * ```ts
 * import * as x from "@graft/xml";
 *
 * const role = x.model("role", { id: x.attribute("id", x.id()) });
 * const user = x.model("user", { role: x.attribute("role", x.ref(role)) });
 * const site = x.model("site", { user: x.element(user), role: x.element(role) });
 *
 * const read = x.deserialize(site, '<site><user role="a"/><role id="a"/></site>');
 * console.log(read.user.role === read.role); // true
 * ```
 */
export function ref<T>(
  model: ModelRef<T>,
  options?: RefOptions & { none?: undefined; orText?: false },
): Value<T>;
/** The object of a model that has the ID written here, or `undefined` for the `none` text. */
export function ref<T>(
  model: ModelRef<T>,
  options: RefOptions & { orText?: false },
): Value<T | undefined>;
/** With `orText`, text that is no link in this document stays text, both ways. */
export function ref<T>(
  model: ModelRef<T>,
  options: RefOptions & { none?: undefined; orText: boolean },
): Value<T | string>;
/** An object, text that is no link, or `undefined` for the `none` text. */
export function ref<T>(
  model: ModelRef<T>,
  options: RefOptions & { orText: boolean },
): Value<T | string | undefined>;
export function ref(
  target: ModelRef<unknown>,
  { none, prefix = "", suffix = "", orText }: RefOptions & { orText?: boolean } = {},
): Value<unknown> {
  const idIn = (text: string): string | undefined =>
    prefix || suffix ? between(text, prefix, suffix) : text;
  const form = [prefix && `begins with ${quote(prefix)}`, suffix && `ends with ${quote(suffix)}`];
  const omit = (context: ReferenceContext, slot: Slot, value: unknown): unknown =>
    omitOutside(slot, value, (item) => isOutside(context, prepareTarget(target), item, slot));
  const link = { target, none, prefix, suffix, orText, omit };
  return defineValue({
    type: "ref",
    link,
    read(text, context) {
      if (none !== undefined && trim(text) === none) return undefined;
      const id = idIn(text);
      if (id !== undefined) return context.reference(target, id, orText ? text : undefined);
      const far = inAnotherFile(text, prefix, suffix);
      if (far !== undefined) {
        const link = context.reference(target, far, orText ? text : undefined) as Link;
        link.finder = notHere;
        return link;
      }
      return orText ? text : expected(`a reference that ${form.filter(Boolean).join(" and ")}`);
    },
    write(value, context: WriteContext & Partial<ReferenceContext>) {
      if (value === undefined && none !== undefined) return none;
      const isText = orText && typeof value === "string";
      if (!isText && context.links) value = context.links.follow(value as object, false);
      const other = isText
        ? undefined
        : context.elsewhere?.(value as object, prepareTarget(target));
      const text = isText
        ? value as string
        : withFile(prefix, other?.file, other?.id() ?? context.reference(target, value)) + suffix;
      if (none !== undefined && trim(text) === none) {
        expected(`${isText ? "text that" : "an object whose ID"} is not ${quote(none)}`);
      }
      const id = isText ? idIn(text) : undefined;
      if (id !== undefined) {
        const planSet = prepareTarget(target);
        context.ids?.avoid?.(planSet, idInReference(planSet, id), context.attribute?.localName);
      }
      return text;
    },
  });
}
