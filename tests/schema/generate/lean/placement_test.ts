// A new child must go on the right side of the elements that no field names.

import * as x from "@graft/xml";
import { assert, assertEquals } from "@std/assert";
import { Validator } from "../../../../src/schema/validate/validator.ts";
import { modelFor, schema, XSI } from "../../modules.ts";
import { derive, element, sequence } from "../../parts.ts";
import { ANY, type } from "./shapes.ts";

/** Up to three elements, of which a capital one is required. */
const CONTENTS = "a A ab Ab aB AB abc Abc aBc abC ABc AbC aBC".split(" ");

function declare(letters: string): string {
  return sequence(
    ...[...letters].map((one) =>
      one === "*" ? ANY : element(one.toLowerCase(), "xs:string", one < "a" ? "" : 'minOccurs="0"')
    ),
  );
}

/** Each way to leave out some of the optional elements. */
function documentsOf(letters: string): string[] {
  return [...letters].reduce(
    (all, one) => all.flatMap((some) => [some + one.toLowerCase(), ...one < "a" ? [] : [some]]),
    [""],
  );
}

/** `*` is a wildcard, and `+` what a subtype adds. */
const SHAPES = CONTENTS.flatMap((letters) => [
  ...Array.from(
    { length: letters.length + 1 },
    (_, i) => [...letters].toSpliced(i, 0, "*").join(""),
  ),
  `${letters}+`,
]);

Deno.test("any change of a lean model's fields beside unknown elements gives a valid document", async () => {
  const faults: string[] = [];
  let count = 0;
  for (const shape of SHAPES) {
    const isTyped = shape.endsWith("+");
    const xsd = schema(
      element("r", "Base") + type("Base", declare(shape.replace("+", ""))) +
        (isTyped ? derive("More", "extension", "Base", declare("*")) : ""),
    );
    const [model, validator] = [await modelFor(xsd, { lean: true }), await Validator.of(xsd, {})];
    for (const before of documentsOf(shape)) {
      const content = before.replace(/\w/g, "<$&/>").replace(/[*+]/, '<u xmlns="urn:u"/>');
      for (const after of documentsOf(shape)) {
        const file = x.load(
          model,
          `<r${isTyped ? ` ${XSI} xsi:type="More"` : ""}>${content}</r>`,
        );
        for (const key of "abc") file.value[key] = after.includes(key) ? "" : undefined;
        const saved = file.save();
        assertEquals(
          saved.match(/(?<=<)[abcu]\b/g)!.sort(),
          [...after.replace(/[*+]/, "u")].sort(),
        );
        count++;
        try {
          validator.check(saved);
        } catch {
          faults.push(`${shape}: ${before} became ${saved}`);
        }
      }
    }
    validator.dispose();
  }
  assertEquals(
    faults.length,
    0,
    `${faults.length} of ${count}\n${faults.slice(0, 5).join("\n")}`,
  );
  assert(count > 700);
});
