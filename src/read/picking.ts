// Which model an element is read with.

import type { Choice } from "../model/choice.ts";
import type { Plan } from "../model/plan.ts";
import { trim } from "../syntax/characters.ts";
import { splitName, XSI_URI } from "../syntax/namespace.ts";
import type { Tokenizer } from "../syntax/tokenizer.ts";
import { mismatchMessage } from "./hints.ts";
import { type Issues, siteOf } from "./issues.ts";

/** The member that has the name of the element at hand. */
export function memberNamed({ members }: Choice, { element }: Tokenizer): Plan | undefined {
  for (const plan of members) {
    if (plan.tag.localName === element.name.local && plan.tag.namespace === element.uri) {
      return plan;
    }
  }
}

export function refuseElement(choice: Choice, tokens: Tokenizer): never {
  const { name, uri, offset } = tokens.element;
  const found = { localName: name.local, namespace: uri };
  const message = mismatchMessage(tokens.depth === 1 ? "root" : "element", found, choice.members);
  if (tokens.isHtml && tokens.depth === 1) tokens.failAt("malformed", message, offset);
  tokens.failAt("unexpected-element", message, offset);
}

/** The index of the `xsi:type` that picks the element's model, or -1. Any other is plain data. */
export function typeAttribute(choice: Choice, named: Plan | undefined, tokens: Tokenizer): number {
  if (!tokens.hasNamespaces || choice.only !== undefined) return -1;
  return named?.spec.derived.length === 0 ? -1 : tokens.attributes.find(XSI_URI, "type");
}

/** Applies `xsi:type` to the model that the name gave, if it gave one. Notes an issue if none fits. */
export function pickPlan(
  choice: Choice,
  named: Plan | undefined,
  attribute: number,
  tokens: Tokenizer,
  issues: Issues,
): Plan | undefined {
  const usual = named ?? choice.usual;
  if (attribute < 0 && usual !== undefined && !usual.isAbstract) return usual;
  const allowed = choice.family.filter((plan) => !plan.isAbstract && (!named || plan.isA(named)));
  let message = `Cannot tell the element's type: it needs an xsi:type`;
  if (attribute >= 0) {
    const [prefix, localName] = splitName(trim(tokens.attributes.values[attribute]));
    const namespace = tokens.bindings.lookup(prefix);
    const plan = allowed.find(({ tag }) =>
      tag.localName === localName && tag.namespace === namespace
    );
    if (plan !== undefined) return plan;
    if (namespace === undefined) message += " whose prefix is declared";
    else if (allowed.length > 0) {
      message = mismatchMessage("type", { localName, namespace }, allowed);
    }
  } else if (allowed.length > 0) message += `, such as ${allowed[0].name}`;
  issues.add("unknown-type", message, siteOf(tokens, attribute));
}

/** The index of the attribute by which the element refers to a shared object, or -1. */
export function sharedReference({ shared }: Plan, { attributes }: Tokenizer): number {
  return shared === undefined ? -1 : attributes.find(shared.ref.namespace, shared.ref.localName);
}
