// Decides which subtypes a lean module keeps: those without which a document could not be read, or
// would have links that nobody sees.

import type { ValueSource } from "../../../codegen/description.ts";
import { entry } from "../../../syntax/grouping.ts";
import {
  ancestryOf,
  type ComplexType,
  type ElementDeclaration,
  familyOf,
  isComplex,
} from "../../components/components.ts";
import type { Usage } from "../../components/usage.ts";
import type { DeclaredRefs } from "../links/declared_refs.ts";
import { type Keys, placeOf } from "../links/keys.ts";

type Part = ComplexType | ElementDeclaration;

function childrenOf({ runs }: ComplexType): ElementDeclaration[] {
  return runs.flatMap(({ elements }) => elements);
}

/** The elements that hold an ID or a reference at any depth, and the types that add one. */
function linkedParts(usage: Usage, keys: Keys, refs: DeclaredRefs): Set<Part> {
  const hasIdrefs = usage.hasValue("id") && (usage.hasValue("ref") || !refs.isEmpty);
  const isLink = (value: ValueSource | undefined): boolean =>
    value?.type === "list"
      ? isLink(value.item)
      : hasIdrefs && (value?.type === "id" || value?.type === "ref");
  const linked = new Set<Part>();
  const holders = new Map<Part, Part[]>();
  const contain = (holder: Part, parts: readonly Part[]): void => {
    for (const part of parts) entry(holders, part, () => []).push(holder);
  };

  for (const type of usage.types) {
    contain(type, childrenOf(type));
    const hasLink = type.text !== type.base?.text && isLink(type.text) ||
      type.attributes.some((use) =>
        isLink(use.value) || refs.of(use) || keys.attributeRefs.has(use)
      );
    if (hasLink) linked.add(type);
  }
  for (const element of usage.elements) {
    const types = usage.typesOf(element);
    contain(element, types);
    const own = usage.components.typeOf(element);
    const roles = keys.roles.get(element);
    if (roles || refs.of(element) || !isComplex(own) && isLink(own)) linked.add(element);
    for (const type of roles ? types : []) {
      const places = [
        ...type.attributes.map(({ name }) => placeOf("attribute", name)),
        ...childrenOf(type).map(({ name }) => placeOf("element", name)),
      ];
      if (places.some((place) => roles!.has(place))) linked.add(type);
    }
  }
  for (const part of linked) for (const holder of holders.get(part) ?? []) linked.add(holder);
  return linked;
}

/** Gives a test of whether an element of a type gets a model for each `xsi:type` it may have. */
export function requiredSubtypes(
  usage: Usage,
  keys: Keys,
  refs: DeclaredRefs,
): (type: ComplexType) => boolean {
  const linked = linkedParts(usage, keys, refs);
  const needsThem = (type: ComplexType): boolean =>
    type.isAbstract === true ||
    familyOf(type).slice(1).some((one) => !one.isRestriction && linked.has(one) || refs.names(one));
  // The subtypes that one field needs extend their bases, and so can stand in any field of those.
  const hasField = (type: ComplexType): boolean =>
    usage.users.get(type)?.some((user) => usage.inFields.has(user)) === true;
  return (type) =>
    type.derived.length > 0 &&
    ancestryOf(type).some((own) => (own === type || hasField(own)) && needsThem(own));
}
