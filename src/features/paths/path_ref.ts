import { type Fault, referenceIssue, textIssue } from "../../identity/id_assigner.ts";
import { Link } from "../../identity/link.ts";
import { omitOutside } from "../../identity/outside.ts";
import { between, inAnotherFile, withFile } from "../../identity/ref.ts";
import { defineValue, expected } from "../../model/codec.ts";
import type { ModelRef, Value } from "../../model/types.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import type { Slot } from "../../plan/slot.ts";
import { ValueWriter } from "../../session/value_writer.ts";
import { quote, withArticle } from "../../syntax/display.ts";
import { XmlError } from "../../syntax/error.ts";
import { emfFinder } from "./read.ts";
import { Survey } from "./survey.ts";

/** How a reference by path is spelled. */
export interface PathRefOptions {
  /** Text before the path, such as `"#"`. */
  readonly prefix?: string;
  /** The property whose value names a step, as `name` does in `//Book/title`. */
  readonly name?: string;
}

function omit(values: ValueWriter, slot: Slot, value: unknown): unknown {
  const survey = Survey.for(values);
  const target = prepareTarget(slot.codec!.target!);
  const isOutside = (item: object): boolean => {
    const object = values.links?.successorOf(item) ?? item;
    return !!survey && !survey.placeOf(object) && !values.elsewhere?.(object, target);
  };
  return omitOutside(slot, value, isOutside);
}

function pathAt({ emitter, attribute }: ValueWriter): string {
  return emitter.paths.path(emitter.node, attribute?.localName);
}

/** The path of an object, or why it has none. */
function pathIn(survey: Survey, target: PlanSet, object: object, key?: string): string | Fault {
  const placed = survey.placeOf(object, target);
  if (placed && !target.includes(placed.plan)) {
    return ["wrong-type", `that object is written as ${withArticle(placed.plan.name)}`];
  }
  return placed && survey.emfPaths(key).pathOf(placed.node) ||
    ["dangling-reference", "that object is not written in the document, so it has no path"];
}

/** Refuses text that would be read as a link. */
function checkText(values: ValueWriter, target: PlanSet, path: string, key?: string): void {
  const survey = Survey.for(values);
  const placed = survey?.tree.objects.get(survey.emfPaths(key).follow(path) as number);
  if (placed && target.includes(placed.plan)) {
    throw new XmlError([textIssue(path, placed.plan, pathAt(values))]);
  }
}

/**
 * The object of a model that stands at the path written here, in the form of the Eclipse Modeling
 * Framework. The object needs no ID, and its path is worked out again each time it is written.
 *
 * @example
 * ```ts
 * import * as x from "@graft/xml";
 *
 * const book = x.model("books", {});
 * const shelf = x.model("shelf", {
 *   best: x.attribute("best", x.pathRef(book)),
 *   books: x.elements(book),
 * });
 *
 * const read = x.deserialize(shelf, '<shelf best="//@books.0"><books/></shelf>');
 * console.log(read.best === read.books[0]); // true
 * read.books.unshift({});
 * console.log(x.serialize(shelf, read, { declaration: false }));
 * // <shelf best="//@books.1"><books/><books/></shelf>
 * ```
 */
export function pathRef<T>(
  model: ModelRef<T>,
  options?: PathRefOptions & { orText?: false },
): Value<T>;
/** With `orText`, text that is no path to such an object in this document stays text, both ways. */
export function pathRef<T>(
  model: ModelRef<T>,
  options: PathRefOptions & { orText: boolean },
): Value<T | string>;
export function pathRef(
  model: ModelRef<unknown>,
  { prefix = "", name, orText }: PathRefOptions & { orText?: boolean } = {},
): Value<unknown> {
  const finder = emfFinder(name);
  const localPathIn = (text: string): string | undefined => {
    const path = between(text, prefix, "");
    return path?.startsWith("/") ? path : undefined;
  };
  const link = { target: model, prefix, name, orText, byPath: finder, omit };
  return defineValue({
    type: "pathRef",
    link,
    read(text, context) {
      const path = localPathIn(text) ?? inAnotherFile(text, prefix, "");
      if (path === undefined) {
        return orText ? text : expected(`a path that begins with ${quote(`${prefix}/`)}`);
      }
      const link = context.reference(model, path, orText ? text : undefined);
      if (link instanceof Link) link.finder = finder;
      return link;
    },
    write(value, values) {
      const isText = orText && typeof value === "string";
      if (!(values instanceof ValueWriter)) return isText ? value : values.reference(model, value);
      const target = prepareTarget(model);
      if (isText) {
        const path = localPathIn(value);
        if (path !== undefined) checkText(values, target, path, name);
        return value;
      }
      if (typeof value !== "object" || value === null) expected(withArticle(target.name));
      const survey = Survey.for(values);
      if (survey === undefined) return "/";
      const object = values.links?.follow(value, true) ?? value;
      const other = values.elsewhere?.(object, target);
      const path = pathIn(other ? Survey.of(other.surveyor!) : survey, target, object, name);
      if (typeof path === "string") return withFile(prefix, other?.file, path);
      throw new XmlError([referenceIssue(path, target, undefined, pathAt(values))]);
    },
  });
}
