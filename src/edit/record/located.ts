// The places of a walk's faults. The path is that in the graph as it is now, and the line is where
// the object at fault stands in the input.

import { withIssues, XmlError, type XmlIssue } from "../../syntax/error.ts";
import type { Origins } from "../match/origins.ts";
import type { Recording } from "./recording.ts";

/** The issue with its file's name, and with the object's line if that was read from this file. */
export function locatedIssue(
  issue: XmlIssue,
  origins: Origins,
  number: number,
  object?: object,
): XmlIssue {
  const { sources } = origins.baseline;
  const file = sources.files[number];
  const source = object && sources.find(origins.identityOf(object));
  if (source?.file === file) return { ...file.position(source.element), ...issue };
  return file.name === undefined ? issue : { file: file.name, ...issue };
}

/** The same for each issue of an `XmlError`. Anything else that was thrown stays as it is. */
export function locatedError(
  error: unknown,
  origins: Origins,
  file: number,
  object?: object,
): unknown {
  return withIssues(error, (issue) => locatedIssue(issue, origins, file, object));
}

/** The error for an element of a recording that holds an object. */
export function errorAt(
  recording: Recording,
  element: number,
  origins: Origins,
  { code, message }: Pick<XmlIssue, "code" | "message">,
): XmlError {
  const issue = { code, message, path: recording.path(element) };
  const object = recording.object(element);
  return new XmlError([locatedIssue(issue, origins, recording.fileOf(element), object)]);
}

/** The innermost object at each of a file's elements, by the node that the walk's emitter gave it. */
export function objectsByNode(recording: Recording, file: number): (object | undefined)[] {
  const root = recording.roots[file];
  const objects: (object | undefined)[] = [undefined];
  const open: { end: number; object: object | undefined }[] = [];
  for (let entry = root; entry < recording.next(root); entry++) {
    if (!recording.isElement(entry)) continue;
    while (open.length > 0 && open.at(-1)!.end <= entry) open.pop();
    const object = recording.object(entry) ?? open.at(-1)?.object;
    open.push({ end: recording.next(entry), object });
    objects.push(object);
  }
  return objects;
}
