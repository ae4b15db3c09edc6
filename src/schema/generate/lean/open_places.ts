// Finds where a type's content may have elements that no field names, and whether a lean model needs
// a field to mark that place.

import { ancestryOf, type ComplexType, familyOf } from "../../components/components.ts";
import { type Run, WILDCARD } from "../../components/runs.ts";

function isNamed({ elements }: Run): boolean {
  return elements.length > 0;
}

/**
 * The runs behind a type's own and inherited fields. What a subtype without a model adds counts as
 * a wildcard at the end.
 */
export function runsOf(type: ComplexType, hasSubtypes: boolean): Run[] {
  const runs = ancestryOf(type).reduce<readonly Run[]>(
    (before, own) =>
      !own.isRestriction ? [...before, ...own.runs] : before.some(isNamed) ? before : own.runs,
    [],
  );
  const isExtended = !hasSubtypes &&
    familyOf(type).slice(1).some((one) => !one.isRestriction && one.runs.length > 0);
  return [...runs, ...isExtended ? [WILDCARD] : []];
}

/**
 * The open run on whose wrong side `save` could put a new child, if there is one. That goes next to
 * the child of a field before it, or else of one after it, or else at the end. So it is safe after a
 * wildcard that comes first, and before one that comes last if some child is always there.
 */
export function doubtfulRun(runs: readonly Run[]): number | undefined {
  const hasRequired = runs.some(({ isRequired }) => isRequired);
  const at = runs.findIndex((run, i) => {
    const [isAfter, isBefore] = [runs.slice(0, i), runs.slice(i + 1)].map((all) =>
      all.some(isNamed)
    );
    return run.isOpen && (isBefore ? isAfter || isNamed(run) : isAfter && !hasRequired);
  });
  return at < 0 ? undefined : at;
}

/** How many fields of elements come up to a run, or up to the first open one. */
export function fieldsUpTo(runs: readonly Run[], at: number | undefined): number {
  at ??= runs.findIndex(({ isOpen }) => isOpen);
  return runs.slice(0, at + 1).filter(isNamed).length;
}
