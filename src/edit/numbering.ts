/** Gives each distinct item a number, so that objects can be part of a key that is text. */
export type Numbering = (item: unknown) => number;

export function newNumbering(): Numbering {
  const numbers = new Map<unknown, number>();
  return (item) => numbers.get(item) ?? numbers.set(item, numbers.size).size - 1;
}
