import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";

/** A document from a template, without the indentation of the test around it. */
export function lines(strings: TemplateStringsArray, ...values: unknown[]): string {
  const text = String.raw({ raw: strings }, ...values);
  const margin = /^\n( *)/.exec(text)![1];
  return text.slice(1).replaceAll(new RegExp(`^${margin}`, "gm"), "").replace(/ *$/, "");
}

/** What is saved after an edit. Without the edit it must be the input, and twice it must be alike. */
export function edited<T>(
  model: x.Model<T>,
  input: string,
  edit: (value: T, file: x.LoadedFile<T>) => unknown,
  options?: x.LoadOptions,
): string {
  const file = x.load(model, input, options);
  assertEquals(file.save(), input);
  edit(file.value, file);
  const saved = file.save();
  assertEquals(file.save(), saved);
  return saved;
}

/** The lines that only one of two texts has, marked as in a diff. */
export function changedLines(before: string, after: string): string[] {
  const [a, b] = [before.split("\n"), after.split("\n")];
  const lines: string[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    let [removed, added] = [0, 0];
    // The nearest point from which both go on alike.
    search: for (let distance = 0;; distance++) {
      for (removed = 0; removed <= distance; removed++) {
        added = distance - removed;
        if (a[i + removed] === b[j + added]) break search;
      }
    }
    lines.push(...a.slice(i, i + removed).map((line) => `-${line}`));
    lines.push(...b.slice(j, j + added).map((line) => `+${line}`));
    [i, j] = [i + removed + 1, j + added + 1];
  }
  return lines;
}
