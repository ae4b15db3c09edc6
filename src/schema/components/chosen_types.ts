// The option `types`, which chooses the value type for some of a schema's types.

import type { ScalarType } from "../../codegen/description.ts";
import { describe, quote } from "../../syntax/display.ts";
import { qualify } from "../../syntax/namespace.ts";
import { type SchemaNode, XS_URI } from "../files/node.ts";
import { BASES, builtInLineage } from "./built_in.ts";
import type { Definitions } from "./definitions.ts";
import { derivationOf } from "./derivation.ts";
import { examplesFor, nameTest } from "./option_names.ts";

/** A value type, by the name of the function that makes it. */
export type ValueTypeName =
  | "string"
  | "boolean"
  | "integer"
  | "bigint"
  | "number"
  | "decimal"
  | "dateTime"
  | "isoDateTime"
  | "isoDate"
  | "base64"
  | "qname";

type Choices = Readonly<Partial<Record<ValueTypeName, ScalarType>>>;

function asNamed(...names: ValueTypeName[]): Choices {
  return Object.fromEntries(["string", ...names].map((name) => [name, name]));
}

const NUMBERS = asNamed("integer", "bigint", "number", "decimal");
const TIMES = asNamed("dateTime", "isoDateTime");
const ANY = { ...NUMBERS, ...TIMES, ...asNamed("boolean", "isoDate", "base64", "qname") };

/** What each family can be read as. `number()` may write an exponent, which a decimal forbids. */
const SUITABLE: Readonly<Record<string, Choices>> = {
  string: ANY,
  boolean: asNamed("boolean"),
  integer: { ...NUMBERS, number: "integer" },
  decimal: { ...NUMBERS, number: "decimalNumber" },
  float: NUMBERS,
  double: NUMBERS,
  dateTime: TIMES,
  date: asNamed("isoDate"),
  base64Binary: asNamed("base64"),
  QName: asNamed("qname"),
};

function scalarFor(name: string, choice: ValueTypeName, builtIns: readonly string[]): ScalarType {
  const family = builtIns.find((one) => Object.hasOwn(SUITABLE, one));
  const choices = builtIns.length === 0 ? ANY : family ? SUITABLE[family] : asNamed();
  if (Object.hasOwn(choices, choice)) return choices[choice]!;
  throw new RangeError(
    `Cannot use ${describe(choice)} as the value type of ${quote(name)}: expected ` +
      Object.keys(choices).map(quote).join(", "),
  );
}

/** The choices, by a built-in type's local name or by a defined type's node. */
export function chosenTypes(
  definitions: Definitions,
  types: Readonly<Record<string, ValueTypeName>>,
): Map<string | SchemaNode, ScalarType> {
  const chosen = new Map<string | SchemaNode, ScalarType>();
  const defined = [
    ...definitions.all("simpleType"),
    ...definitions.all("complexType").filter((node) => node.first("simpleContent")),
  ];
  for (const [name, choice] of Object.entries(types)) {
    const matches = nameTest(definitions, name);
    const nodes = defined.filter((node) => matches(definitions.nameOf(node)));
    const builtIn = [...BASES.keys()].find((local) => matches(qualify(XS_URI, local)));
    for (const node of nodes) {
      const { builtIns, isList } = derivationOf(definitions, node);
      chosen.set(node, scalarFor(name, choice, isList ? ["list"] : builtIns));
    }
    if (nodes.length > 0) continue;
    if (builtIn === undefined) {
      const names = [
        ...defined.map((node) => node.get("name")!),
        ...[...BASES.keys()].map((local) => `xs:${local}`),
      ];
      throw new RangeError(
        `Cannot choose a value type for ${quote(name)}: expected a simple type, such as ` +
          examplesFor(name, names),
      );
    }
    chosen.set(builtIn, scalarFor(name, choice, builtInLineage(builtIn)));
  }
  return chosen;
}
