/**
 * XML Schema for Graft: generates models from a schema, emits a schema for a model, and validates
 * documents. It also gives the JSON Schema of a model's JSON form. Nothing here opens a file or uses the network.
 *
 * @module
 */

export type { ValueTypeName } from "./components/chosen_types.ts";
export type { SchemaDocument } from "./emit/documents.ts";
export { toXsd, type XsdOptions } from "./emit/to_xsd.ts";
export type { SchemaOptions } from "./files/load.ts";
export {
  generate,
  type Generated,
  type GenerateOptions,
  type SchemaNotice,
} from "./generate/generate.ts";
export { jsonSchema, type JsonSchemaOptions } from "./json/json_schema.ts";
export { validate, type ValidateOptions } from "./validate/validator.ts";
