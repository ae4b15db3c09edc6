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
export { type Choice, model, type ModelOptions } from "./src/model/model.ts";
export type { ExactFields } from "./src/model/checks.ts";
export type { Input, InputOf } from "./src/model/input.ts";
export { oneOf } from "./src/features/subtypes/one_of.ts";
export {
  attribute,
  constant,
  element,
  type ElementOptions,
  elements,
  type ListOptions,
  text,
  type TextOptions,
} from "./src/model/fields.ts";
export { base64, boolean, custom, enumeration, list, qname, string } from "./src/model/values.ts";
export { bigint, decimal, integer, number } from "./src/model/numbers.ts";
export { dateTime, isoDate, isoDateTime } from "./src/model/dates.ts";
export { id, type IdValueOptions } from "./src/identity/id.ts";
export { ref, type RefOptions } from "./src/identity/ref.ts";
export {
  type Name,
  type Namespace,
  namespace,
  type Namespaces,
  type QName,
} from "./src/syntax/namespace.ts";
export {
  describe,
  type FieldDescription,
  type ModelDescription,
  type ValueDescription,
} from "./src/plan/describe.ts";
export { skeleton, type SkeletonOptions } from "./src/plan/skeleton.ts";
export { choice } from "./src/features/choice/choice.ts";
export { inverse } from "./src/features/inverse/inverse.ts";
export { innerXml } from "./src/features/inner_xml/inner_xml.ts";
export { mixed } from "./src/features/mixed/mixed.ts";
export { parent } from "./src/features/parent/parent.ts";
export { pathRef, type PathRefOptions } from "./src/features/paths/path_ref.ts";
export { sharedByPath } from "./src/features/paths/shared_by_path.ts";
export { record, type RecordOptions } from "./src/features/record/record.ts";
export { rest } from "./src/features/rest/rest.ts";
export type { Rest } from "./src/features/rest/types.ts";
export { wildcard } from "./src/features/rest/wildcard.ts";
export type {
  Conversion,
  ConvertibleField,
  ElementField,
  Field,
  FieldFor,
  Fields,
  FieldsOf,
  Infer,
  ListField,
  Model,
  ModelRef,
  ParentField,
  RecordField,
  Shape,
  StandardSchema,
  Value,
  ValueField,
} from "./src/model/types.ts";

// Reading and writing
export { deserialize } from "./src/read/deserialize.ts";
export type { IdOptions, LinkOptions } from "./src/identity/options.ts";
export type { DeserializeOptions } from "./src/read/options.ts";
export {
  deserializeAsync,
  deserializeEach,
  type DeserializeEachOptions,
  type DeserializeStreamOptions,
} from "./src/read/streams.ts";
export { serializeBytes, type SerializeBytesOptions } from "./src/write/bytes.ts";
export type { OutputEncoding } from "./src/syntax/print/encodings.ts";
export { serialize, toTree } from "./src/write/serialize.ts";
export type { SerializeOptions } from "./src/write/options.ts";
export {
  serializeStream,
  type SerializeStreamOptions,
  type Streamable,
} from "./src/write/stream.ts";
export type {
  ExternalId,
  FormatOptions,
  Limits,
  ParseOptions,
  XmlInput,
} from "./src/syntax/options.ts";
export type { XmlSource } from "./src/syntax/input/source.ts";
export {
  XmlError,
  type XmlIssue,
  type XmlIssueCode,
  type XmlPosition,
} from "./src/syntax/error.ts";

// Graphs in memory, and JSON
export { relink, type RelinkOptions } from "./src/graph/relink.ts";
export { referrers, walk } from "./src/graph/operations/walk.ts";
export { remove } from "./src/graph/operations/remove.ts";
export { replace } from "./src/graph/operations/replace.ts";
export { make } from "./src/graph/operations/make.ts";
export { copy } from "./src/graph/operations/copy.ts";
export { extract } from "./src/graph/operations/extract.ts";
export type {
  ExtractOptions,
  Referrer,
  RemoveOptions,
  RemoveResult,
  Visit,
} from "./src/graph/operations/types.ts";
export type { JsonValue } from "./src/json/form.ts";
export { fromJson, type FromJsonOptions } from "./src/json/from_json.ts";
export {
  type JsonIssue,
  type JsonValidator,
  standardSchema,
  type StandardSchemaOptions,
} from "./src/json/standard_schema.ts";
export { toJson } from "./src/json/to_json.ts";

// Editing a file
export { load, loadAll, loadAsync, type LoadedFile, saveAll } from "./src/edit/load.ts";
export type { LoadOptions, LoadStreamOptions } from "./src/edit/options.ts";

// Hooks, and the cursor and writer on their own
export type { ReadGraph, WriteGraph, XmlSerializable } from "./src/features/hooks/types.ts";
export { type XmlAttribute, type XmlNodeKind, XmlReader } from "./src/syntax/parse/reader.ts";
export { XmlWriter } from "./src/syntax/print/writer.ts";

// Untyped trees
export { parseTree } from "./src/tree/parse.ts";
export { stringifyTree } from "./src/tree/stringify.ts";
export { append, el, type XmlAttributes, type XmlChild } from "./src/tree/build.ts";
export { detach, insert, type XmlPlace } from "./src/tree/move.ts";
export { setAttribute, setText } from "./src/tree/set.ts";
export { type LoadedTree, loadTree } from "./src/edit/tree/load_tree.ts";
export { find, findAll, textOf, type XmlMatch } from "./src/tree/find.ts";
export type {
  XmlDoctype,
  XmlDocument,
  XmlElement,
  XmlName,
  XmlNode,
  XmlText,
  XmlTree,
} from "./src/tree/nodes.ts";
