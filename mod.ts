/**
 * Writes object graphs as XML, and reads them back with every link in place.
 *
 * @example
 * ```ts
 * import { assertStrictEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * class Member {
 *   id?: string;
 *   parent?: Member;
 *   children: Member[] = [];
 * }
 * const member: x.Model<Member> = x.model("Member", Member, {
 *   id: x.attribute("ID", x.id()).optional(),
 *   children: x.elements(() => member),
 *   parent: x.parent(() => member),
 * });
 *
 * const root = x.deserialize(member, '<Member ID="a"><Member ID="b"/></Member>');
 * assertStrictEquals(root.children[0].parent, root);
 * ```
 *
 * @module
 */

// Declaring
export { model, type ModelOptions, oneOf } from "./src/model/model.ts";
export {
  attribute,
  constant,
  element,
  type ElementOptions,
  elements,
  inverse,
  type ListOptions,
  mixed,
  parent,
  rest,
  text,
  type TextOptions,
} from "./src/model/fields.ts";
export { base64, boolean, custom, enumeration, list, qname, string } from "./src/model/values.ts";
export { bigint, decimal, integer, number } from "./src/model/numbers.ts";
export { dateTime, isoDate, isoDateTime } from "./src/model/dates.ts";
export { id, ref, type RefOptions } from "./src/model/identity.ts";
export {
  type Name,
  type Namespace,
  namespace,
  type Namespaces,
  type QName,
} from "./src/syntax/namespace.ts";
export { skeleton } from "./src/model/skeleton.ts";
export type { Rest } from "./src/model/rest.ts";
export type {
  ElementField,
  Field,
  Fields,
  FieldsOf,
  Infer,
  ListField,
  Model,
  ModelRef,
  ParentField,
  Shape,
  StandardSchema,
  Value,
  ValueField,
} from "./src/model/types.ts";

// Reading and writing
export { deserialize } from "./src/read/deserialize.ts";
export type { DeserializeOptions } from "./src/read/options.ts";
export {
  deserializeAsync,
  deserializeEach,
  type DeserializeStreamOptions,
} from "./src/read/streams.ts";
export { serialize, toTree } from "./src/write/serialize.ts";
export type { SerializeOptions } from "./src/write/options.ts";
export {
  serializeStream,
  type SerializeStreamOptions,
  type Streamable,
} from "./src/write/stream.ts";
export type { FormatOptions, Limits, ParseOptions, XmlInput } from "./src/syntax/options.ts";
export type { XmlSource } from "./src/syntax/source.ts";
export {
  XmlError,
  type XmlIssue,
  type XmlIssueCode,
  type XmlPosition,
} from "./src/syntax/error.ts";

// Hooks, and the cursor and writer on their own
export type { ReadGraph, WriteGraph, XmlSerializable } from "./src/model/hooks.ts";
export { type XmlAttribute, type XmlNodeKind, XmlReader } from "./src/syntax/reader.ts";
export { XmlWriter } from "./src/syntax/writer.ts";

// Untyped trees
export { parseTree } from "./src/tree/parse.ts";
export { stringifyTree } from "./src/tree/stringify.ts";
export { append, el, type XmlAttributes, type XmlChild } from "./src/tree/build.ts";
export { find, findAll, textOf, type XmlMatch } from "./src/tree/find.ts";
export type {
  XmlDocument,
  XmlElement,
  XmlName,
  XmlNode,
  XmlText,
  XmlTree,
} from "./src/tree/nodes.ts";
