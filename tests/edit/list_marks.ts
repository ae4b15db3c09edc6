// The oracle for an edited list: which of the saved items must have which unknown attribute.

import { Finding } from "../law/search.ts";
import { countOf, isOnlyAssigned, isOpenChoice } from "./alignment.ts";

/** An element of a list. */
export interface Item {
  /** What it reads as, in JSON. */
  readonly value: string;
  readonly mark: string | undefined;
}

export interface ListEdit {
  readonly holds: "values" | "links" | "objects";
  readonly before: readonly Item[];
  /** The edited list, and for each of its items the one that it was, unless it is new. */
  readonly values: readonly string[];
  readonly sources: readonly (Item | undefined)[];
  /** How many edits there were. */
  readonly edits: number;
  readonly isTracked: boolean;
  readonly isCloned: boolean;
  readonly isHooked: boolean;
  /** Reading sorts the list, so the places of its elements say nothing. */
  readonly isSorted: boolean;
  /** A hook would not read it back in this order, so its element may have only what the hook writes. */
  readonly isRewritten: boolean;
}

const NIL = "null";

const valuesOf = (items: readonly Item[]) => items.map(({ value }) => value);
const marksOf = (items: readonly (Item | undefined)[]) => items.flatMap((one) => one?.mark ?? []);

/** Whether `save` may refuse: only with `track`, where a mark depends on an open choice. */
export function mayRefuse({ holds, before, values, sources, isTracked }: ListEdit): boolean {
  if (!isTracked) return false;
  // Among objects, each is known by its origin, and only a nil is a value.
  const keyOf = (value: string, source?: Item) =>
    holds === "objects" && value !== NIL ? source ?? {} : value;
  const [had, has] = [
    before.map((item) => keyOf(item.value, item)),
    values.map((value, i) => keyOf(value, sources[i])),
  ];
  const isAtStake = (i: number) => before[i].mark !== undefined;
  return isOpenChoice(had, has, { areLinks: holds !== "values", isAtStake });
}

/** As many elements of each value are kept as the list still has room for. */
function checkEqualValues(before: readonly Item[], after: readonly Item[]): void {
  for (const [value, olds] of Map.groupBy(before, ({ value }) => value)) {
    const nows = after.filter((item) => item.value === value);
    const kept = marksOf(olds).filter((mark) => marksOf(nows).includes(mark));
    const unmarked = olds.length - marksOf(olds).length;
    if (kept.length < Math.min(olds.length, nows.length) - unmarked) {
      throw new Finding("an item that is still there has lost its mark", value);
    }
  }
}

/** The marks that are now on another value, each with the item that had it. */
function movedMarks(before: readonly Item[], after: readonly Item[]): [old: Item, now: Item][] {
  return before.flatMap((old) => {
    const now = after.find(({ mark }) => mark !== undefined && mark === old.mark);
    return now && now.value !== old.value ? [[old, now] as [Item, Item]] : [];
  });
}

/** With `track`, one insertion or removal is saved as it was made, if it is not refused. */
function checkSingleEdit(
  { before, values, sources, edits, isTracked, isSorted }: ListEdit,
  after: readonly Item[],
): void {
  if (!isTracked || isSorted || edits !== 1 || before.length === values.length) return;
  if (`${marksOf(after)}` !== `${marksOf(sources)}`) {
    throw new Finding("another item was removed, or the others have moved");
  }
}

function checkValues(edit: ListEdit, after: readonly Item[]): void {
  const { before, values, sources, isTracked, isSorted } = edit;
  // Equal values may have changed places, which shows if they are objects, as names are.
  const isReordered = edit.edits > 0 && sources.length === before.length && sources.every(Boolean);
  const had = valuesOf(before);
  if (isOnlyAssigned(had, values) && !isSorted && !isReordered) {
    const assigned = values.filter((value, i) => value !== had[i]);
    // Without `track`, a value that the list has elsewhere may be taken for one that was moved.
    const isPlain = assigned.length <= 1 && !had.includes(assigned[0]) &&
      values.every((value, i) => value === had[i] || countOf(had, had[i]) === 1);
    if (isTracked || isPlain) {
      if (before.every(({ mark }, i) => mark === after[i].mark)) return;
      throw new Finding("an assigned value did not edit the element in its place");
    }
  }
  checkEqualValues(before, after);
  checkSingleEdit(edit, after);
}

function checkLinks(edit: ListEdit, after: readonly Item[]): void {
  const isLink = ({ value }: Item) => value !== NIL;
  // Without `track`, a hook's only child of a name is a single field, which may be set.
  if (edit.isHooked && !edit.isTracked && edit.before.length === 1 && after.length === 1) return;
  if (movedMarks(edit.before, after).some((pair) => pair.every(isLink))) {
    throw new Finding("a link has taken the element of a link to another object");
  }
  checkEqualValues(edit.before, after);
  checkSingleEdit(edit, after);
}

function checkObjects(edit: ListEdit, after: readonly Item[]): void {
  const { before, values, sources, isTracked, isCloned, isSorted } = edit;
  // Nothing but their values tells such copies apart.
  if (isCloned && !isTracked) return checkEqualValues(before, after);
  sources.forEach((source, i) => {
    if (!source || source.value === NIL) return;
    const now = isSorted ? after.find(({ mark }) => mark === source.mark) : after[i];
    const isKept = now?.mark === source.mark && now?.value === values[i];
    if (!isKept && (source.mark || !isSorted)) throw new Finding("an object has lost its own mark");
  });
  const own = marksOf(sources.filter((source) => source?.value !== NIL));
  if (isTracked && after.some(({ value, mark }) => value !== NIL && mark && !own.includes(mark))) {
    throw new Finding("a new object has a mark");
  }
  const isNil = ({ value }: Item) => value === NIL;
  checkEqualValues(before.filter(isNil), after.filter(isNil));
}

/** Throws a `Finding` unless each mark of the saved list is where the edit put its element. */
export function assertMarksFollow(edit: ListEdit, after: readonly Item[]): void {
  if (edit.isRewritten && edit.holds !== "objects") {
    if (movedMarks(edit.before, after).length === 0) return;
  }
  ({ values: checkValues, links: checkLinks, objects: checkObjects })[edit.holds](edit, after);
}
