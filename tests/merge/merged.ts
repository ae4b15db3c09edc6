import { assertEquals } from "@std/assert";
import { merge, type MergeOptions } from "@graft/xml/merge";

export type Versions = [base: string, ours: string, theirs: string];

/** The text of a merge that must be clean, whichever side is ours. */
export function clean([base, ours, theirs]: Versions, options?: MergeOptions): string {
  const { text, conflicts } = merge(base, ours, theirs, options);
  assertEquals(conflicts, []);
  assertEquals(merge(base, theirs, ours, options).conflicts, []);
  return text;
}

/** The codes of a merge's conflicts, which must not depend on which side is ours. */
export function codes([base, ours, theirs]: Versions, options?: MergeOptions): string[] {
  const [found, swapped] = [merge(base, ours, theirs, options), merge(base, theirs, ours, options)]
    .map(({ conflicts }) => [...new Set(conflicts.map(({ code }) => code))].sort());
  assertEquals(swapped, found);
  return found;
}

/** A base, and two sides that are each made from it by replacements. */
export function edits(base: string, ours: string[], theirs: string[]): Versions {
  const apply = (pairs: string[]) => {
    let text = base;
    for (let i = 0; i < pairs.length; i += 2) {
      if (!text.includes(pairs[i])) throw new Error(`The base lacks ${pairs[i]}`);
      text = text.replace(pairs[i], pairs[i + 1]);
    }
    return text;
  };
  return [base, apply(ours), apply(theirs)];
}

/** Asserts that two lists of replacements merge into the base with both made. */
export function assertBothArrive(
  base: string,
  ours: string[],
  theirs: string[],
  options?: MergeOptions,
) {
  assertEquals(clean(edits(base, ours, theirs), options), edits(base, [...ours, ...theirs], [])[1]);
}

export const FAMILY = `<family>
  <member id="m1" name="Ann">
    <member id="m2" name="Bo"/>
  </member>
  <member id="m3" name="Cy" spouse="m1"/>
  <member id="m4" name="Di"/>
</family>
`;
export const BO = '    <member id="m2" name="Bo"/>\n';
export const DI = '  <member id="m4" name="Di"/>\n';
