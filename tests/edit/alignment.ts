// What two states of a list say about which item is which, if the items carry no origins.

export function countOf(items: readonly unknown[], item: unknown): number {
  return items.filter((other) => other === item).length;
}

/** Whether the length and order are unchanged: no value has left one place and come to another. */
export function isOnlyAssigned(before: readonly unknown[], after: readonly unknown[]): boolean {
  const replaced = before.filter((item, i) => item !== after[i]);
  return before.length === after.length &&
    after.every((item, i) => item === before[i] || !replaced.includes(item));
}

interface ChoiceOptions {
  /** A link is known by its target, so none can have been assigned another. */
  readonly areLinks?: boolean;
  /** Whether the item at an index of the first list has unknown content. By default, each has. */
  readonly isAtStake?: (index: number) => boolean;
}

/** Whether there is more than one thing that may have become of an item. */
export function isOpenChoice(
  before: readonly unknown[],
  after: readonly unknown[],
  { areLinks, isAtStake = () => true }: ChoiceOptions = {},
): boolean {
  const isUnchanged = before.length === after.length && before.every((one, i) => one === after[i]);
  if (areLinks ? isUnchanged : isOnlyAssigned(before, after)) return false;
  const hasNew = after.some((item) => countOf(after, item) > countOf(before, item));
  return before.some((item, i) => {
    const [had, has] = [countOf(before, item), countOf(after, item)];
    return isAtStake(i) && (has === 0 ? hasNew && !areLinks : had > 1 || has > 1);
  });
}
