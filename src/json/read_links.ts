// Turns the JSON form of references into the links that the link pass follows.

import { findAlias } from "../features/shared/read.ts";
import type { Finder, Link } from "../identity/link.ts";
import type { Registry } from "../identity/registry.ts";
import { expected, type LinkParts } from "../model/codec.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";
import { withArticle } from "../syntax/display.ts";
import { type Data, isData, own } from "./form.ts";
import { isFragment, pointerFinder } from "./pointers.ts";
import { plansNamed } from "./subtypes.ts";
import { checkedText } from "./values.ts";

function isId(value: unknown): value is string | number {
  return typeof value === "string" || typeof value === "number";
}

/** What it throws says what was expected. */
export class LinkReader {
  readonly #registry: Registry;
  readonly #followPointer: Finder = pointerFinder();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** A value of `ref` or `pathRef`. */
  reference(data: unknown, link: LinkParts): unknown {
    if (link.orText && typeof data === "string") return checkedText(data);
    const target = prepareTarget(link.target);
    const isWrapped = isData(data) && Object.hasOwn(data, "$ref");
    const id = isWrapped ? data.$ref : data;
    if (id === null && link.none !== undefined) return undefined;
    if (link.byPath) {
      if (!isWrapped || !isFragment(id)) expected('a pointer, as in { "$ref": "#/items/0" }');
      return this.#link(target, id, this.#followPointer);
    }
    if (link.orText && !isWrapped) expected('text, or an ID as in { "$ref": "a" }');
    return isId(id) ? this.#link(target, id) : expected(`the ID of ${withArticle(target.name)}`);
  }

  /** An object with `$ref`, where a contained one may stand. */
  repeat(planSet: PlanSet, data: Data): Link {
    const type = own(data, "$type") ?? undefined;
    const named = type === undefined ? [] : plansNamed(planSet, type);
    if (type !== undefined && named.length === 0) expected(`the $type of ${planSet.name}`);
    const target = named.length === 1 ? prepareTarget(named[0].spec) : planSet;
    const id = data.$ref;
    if (!target.family.some(({ shared }) => shared)) {
      expected(`${withArticle(target.name)} in full, since its model is not shared`);
    }
    if (!isId(id)) expected("an ID in $ref");
    const isByPath = isFragment(id) && target.family.some(({ sharing }) => sharing?.byPath);
    return this.#link(target, id, isByPath ? this.#followPointer : findAlias);
  }

  #link(target: PlanSet, id: string | number, finder?: Finder): Link {
    const link = this.#registry.link(target, `${id}`, -1);
    link.finder = finder;
    return link;
  }
}
