// Prints a module of models as TypeScript.

import { describeChoice } from "./choices.ts";
import {
  type EnumerationSource,
  lineageOf,
  type ModelSource,
  type ModuleSource,
  type UnionSource,
} from "./description.ts";
import { enumerationCode, Expressions, propertyType, type TypeCode } from "./fields.ts";
import { HELPERS } from "./helpers.ts";
import {
  alternatives,
  around,
  call,
  type Code,
  comment,
  fits,
  flat,
  type Group,
  lines,
  literal,
  record,
} from "./layout.ts";
import { Names } from "./names.ts";
import { declarationsOf, type Declared } from "./declarations.ts";
import { tagsOf } from "./tags.ts";

function typeText(part: TypeCode[number]): string {
  if (typeof part === "string") return part;
  const items = part.arrayOf.map(typeText);
  return items.length === 1 ? `${items[0]}[]` : `(${items.join(" | ")})[]`;
}

function property(head: string, type: TypeCode): string[] {
  const [first] = type;
  const texts = type.map(typeText);
  if (type.length > 1 || typeof first === "string" || first.arrayOf.length === 1) {
    return alternatives(head, texts, "  ");
  }
  if (fits(`  ${head} ${texts[0]};`)) return [`  ${head} ${texts[0]};`];
  return [`  ${head} (`, ...first.arrayOf.map((item) => `    | ${typeText(item)}`), "  )[];"];
}

class Printer {
  readonly #names: Names;
  readonly #code: Expressions;
  readonly #tags: ReadonlyMap<ModelSource, string>;

  constructor(names: Names, code: Expressions, tags: ReadonlyMap<ModelSource, string>) {
    this.#names = names;
    this.#code = code;
    this.#tags = tags;
  }

  /** A part's type, and then its constant. */
  declare(part: Declared): string[][] {
    const [type, constant] = part.type === "model"
      ? [this.#interface(part), this.#model(part)]
      : part.type === "union"
      ? this.#union(part)
      : this.#enumeration(part);
    this.#code.defined.add(part);
    return [[...comment(part.doc), ...type], constant];
  }

  /** Starts a constant, and gives the text before its value on the value's line. */
  #constant(part: Declared, open: string): [above: string[], before: string] {
    const start = `export const ${this.#names.value(part)}: x.${
      part.type === "enumeration" ? "Value" : "Model"
    }<`;
    const type = this.#names.type(part);
    return fits(`${start}${type}> = ${open}`)
      ? [[], `${start}${type}> = `]
      : [[start, `  ${type}`], "> = "];
  }

  #alias(part: Declared, types: readonly string[]): string[] {
    return alternatives(
      `export type ${this.#names.type(part)} =`,
      types.length ? types : ["never"],
    );
  }

  #enumeration(part: EnumerationSource): string[][] {
    const [above, before] = this.#constant(part, "x.enumeration([");
    return [
      this.#alias(part, part.choices.map(literal)),
      [...above, ...lines(around(before, enumerationCode(part.choices), ";"))],
    ];
  }

  #union(part: UnionSource): string[][] {
    const { members, subtypes = [] } = part;
    const concrete = [...new Set([...members, ...subtypes])].filter((model) => !model.abstract);
    const types = (concrete.length > 0 ? concrete : members).map((one) => this.#names.type(one));
    const oneOf = call("x.oneOf", ...members.map((member) => this.#code.model(member)));
    // An abstract member is never read, so the union's type leaves it out.
    const cast = concrete.length > 0 && members.some((member) => member.abstract);
    const end = cast ? ` as x.Model<${this.#names.type(part)}>;` : ";";
    const [above, before] = this.#constant(part, oneOf.open);
    return [this.#alias(part, types), [...above, ...lines(around(before, oneOf, end))]];
  }

  #interface(model: ModelSource): string[] {
    const names = this.#names;
    const { base } = model;
    // A `rest` field has the same type as the one that it replaces.
    const fields = model.fields.filter(({ kind, overrides }) =>
      !(base && overrides && kind === "rest")
    );
    const keys = names.keys(model);
    const tag = this.#tags.get(model);
    const body = [
      ...tag === undefined ? [] : property(`${names.tagKey}:`, [literal(tag)]),
      ...fields.flatMap((field) => {
        const { isOptional, type } = propertyType(field, names);
        const head = `${keys.get(field)}${isOptional ? "?" : ""}:`;
        const doc = `${field.doc ?? ""}\n\n${describeChoice(model, field, keys)}`;
        return [...comment(doc, "  "), ...property(head, type)];
      }),
    ];
    if (body.length === 0) {
      return this.#alias(model, [base ? names.type(base) : "Record<never, never>"]);
    }
    const head = `export interface ${names.type(model)}`;
    if (base === undefined) return [`${head} {`, ...body, "}"];

    const hasTaggedBase = lineageOf(base).some((own) => this.#tags.has(own));
    const replaced = [
      ...tag !== undefined && hasTaggedBase ? [names.tagKey] : [],
      ...fields.filter(({ overrides }) => overrides).map((field) => keys.get(field)!),
    ].map(literal);
    const parent = replaced.length === 0
      ? names.type(base)
      : `Omit<${names.type(base)}, ${replaced.join(" | ")}>`;
    const top = fits(`${head} extends ${parent} {`)
      ? [`${head} extends ${parent} {`]
      : replaced.length === 0
      ? [head, `  extends ${parent} {`]
      : [
        `${head} extends`,
        "  Omit<",
        `    ${names.type(base)},`,
        ...replaced.map((key) => `    ${replaced.length > 1 ? "| " : ""}${key}`),
        "  > {",
      ];
    return [...top, ...body, "}"];
  }

  #model(model: ModelSource): string[] {
    const code = this.#code;
    const keys = this.#names.keys(model);
    const tag = this.#tags.get(model);
    const fields = [
      ...tag === undefined ? [] : [call(`${this.#names.tagKey}: x.constant`, literal(tag))],
      ...model.fields.map((field) =>
        around(`${keys.get(field)}: `, code.field(field, model.name.namespace))
      ),
    ];
    const options = code.options(model);
    const name = code.name(model.name, "");
    const [above, before] = this.#constant(model, "x.model(");
    const after = options.length > 0 ? `, ${flat(record(options))});` : ");";
    const hugged: Group = { open: `${before}x.model(${flat(name)}, { `, items: fields, close: "" };
    if (above.length === 0 && fields.length > 0 && fits(hugged.open) && fits(`}${after}`)) {
      const body = fields.flatMap((field) => lines(around("", field, ","), "  "));
      return [hugged.open.trimEnd(), ...body, `}${after}`];
    }
    const items: Code[] = [name, fields.length > 0 ? record(fields) : "{}"];
    if (options.length > 0) items.push(record(options));
    return [...above, ...lines(around(before, call("x.model", ...items), ";"))];
  }
}

/** The source of a module that exports each model with its type, and the root by default. */
export function printModule(module: ModuleSource): string {
  const { root, prefixes = new Map<string, string>() } = module;
  const parts = declarationsOf(module);
  const names = new Names(parts, module);
  const code = new Expressions(names);
  const printer = new Printer(names, code, tagsOf(module, parts));
  const declarations = parts.flatMap((part) => printer.declare(part));
  const namespaces = [...names.namespaces].flatMap(([uri, name]) => {
    const prefix = uri === "" ? undefined : prefixes.get(uri);
    const items = [uri, ...prefix ? [prefix] : []].map(literal);
    return lines(around(`const ${name} = `, call("x.namespace", ...items), ";"));
  });
  const blocks = [
    comment(module.doc, "", "@module"),
    ['import * as x from "@graft/xml";'],
    namespaces,
    ...[...names.helpers].map(([helper, name]) => [HELPERS[helper](name)]),
    ...declarations,
    [`export default ${names.value(root)};`],
  ];
  return blocks.filter(({ length }) => length > 0).map((block) => `${block.join("\n")}\n`)
    .join("\n");
}
