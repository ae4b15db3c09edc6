// A description as JavaScript. The property runs this very text, so a reproduction is exact.

import * as x from "@graft/xml";
import {
  type Content,
  type Description,
  type Field,
  fieldsOf,
  idFieldOf,
  idScopeOf,
  isList,
  type Model,
} from "./description.ts";
import { NAMESPACES } from "./names.ts";

/** A description, and the models and classes that it declares. */
export interface Models extends Description {
  readonly source: string;
  readonly root: x.Model<object>;
  /** By label. */
  readonly declared: Record<string, x.Model<object>>;
  readonly classes: Record<string, new () => object>;
}

const HELPERS = {
  blank: "(Class) => Object.create(Class.prototype)",
  toMap:
    "{ read: (list) => list && new Map(list.entries()), write: (map) => map && [...map.values()] }",
  toBox: "{ read: (boxed) => boxed === undefined ? boxed : { boxed }, write: (box) => box?.boxed }",
};

/** The last argument of a call, if any option is set. */
function options(all: Record<string, string | boolean | undefined>): string {
  const set = Object.entries(all).filter(([, value]) => value);
  return set.length > 0 ? `, { ${set.map(([key, value]) => `${key}: ${value}`).join(", ")} }` : "";
}

function union(members: readonly Model[]): string {
  const thunks = members.map(({ label }) => `() => m${label}`);
  return members.length > 1 ? `x.oneOf(${thunks.join(", ")})` : thunks[0];
}

function contentSource(content: Content): string {
  if (content.is === "value") return content.type.source;
  if (content.is === "id") return content.isNumeric ? "x.id(x.integer())" : "x.id()";
  if (content.is === "object") return union(content.members);
  const [prefix, suffix, none] = [content.prefix, content.suffix, content.none].map((text) =>
    JSON.stringify(text)
  );
  const { members, orText, byPath } = content;
  const spelling = options({ prefix, suffix, none, orText, name: JSON.stringify(byPath?.name) });
  const reference = `x.${byPath ? "pathRef" : "ref"}(${union(members)}${spelling})`;
  return content.isList ? `x.list(${reference})` : reference;
}

function fieldSource(field: Field): string {
  const { kind, name, content, wrappers, carrier, cdata, keepEmpty, fallback, relative } = field;
  if (kind === "constant") return `x.constant(${fallback})`;
  if (field.wildcard) return `x.wildcard(${field.wildcard})`;
  const parts = [
    kind !== "record" && name?.source,
    content && contentSource(content),
    relative && union([relative]),
    field.keys && JSON.stringify(field.keys.length > 1 ? field.keys : field.keys[0]),
  ];
  const path = wrappers?.map(({ source }) => source).join(", ");
  const wrapper = wrappers && wrappers.length > 1 ? `[${path}]` : path;
  const entries = field.keyName && { name: name!.source, key: field.keyName.source };
  return `x.${kind}(${parts.filter(Boolean).join(", ")}` +
    `${options({ ...entries, wrapper, attribute: carrier?.source, cdata, keepEmpty })})` +
    (field.isNullable ? ".nullable()" : "") + (field.isOptional ? ".optional()" : "") +
    (fallback ? `.default(${fallback})` : "") +
    (field.isConverted ? `.convert(${kind === "elements" ? "toMap" : "toBox"})` : "");
}

/** `readXml` and `writeXml`, which do what the model's fields would. */
function hookLines(model: Model): string[] {
  const attributes = { read: [] as string[], write: [] as string[] };
  const children = { read: [] as string[], write: [] as string[] };
  // The first call for an object itself gives it its ID, and only a later one is a reference.
  const refer = (target: string, own: string) =>
    idFieldOf(model)?.isTelling || !idFieldOf(model) && idScopeOf(model)
      ? `(${own} === this && graph.idOf(m${model.label}, this), graph.idOf(${target}, ${own}))`
      : `graph.idOf(${target}, ${own})`;
  for (const field of fieldsOf(model)) {
    const { content, kind } = field;
    if (!content) continue;
    const [own, name] = [`this.${field.key}`, field.name?.source];
    const target = "members" in content ? union(content.members) : "";
    if (kind === "attribute") {
      const text = `reader.attribute(${name})`;
      const [read, written] = content.is === "id"
        ? [
          `graph.define(${own} = ${text})`,
          field.isTelling ? own : `graph.idOf(m${model.label}, this)`,
        ]
        : content.is === "ref"
        ? [
          `graph.link(${target}, ${text}, (it) => ${own} = it)`,
          `${own} && ${refer(target, own)}`,
        ]
        : [`${own} = ${text}`, own];
      attributes.read.push(`${read};`);
      attributes.write.push(`writer.attribute(${name}, ${written});`);
      continue;
    }
    const names = name
      ? [name]
      : (content as Content & { is: "object" }).members.map((member) =>
        member.name.source.startsWith('"') ? `none(${member.name.source})` : member.name.source
      );
    const item = target ? `graph.read(${target})` : "reader.text()";
    const write = target
      ? `graph.write(${target}, it${name ? `, ${name}` : ""})`
      : `writer.element(${name}, it)`;
    children.read.push(
      `  if (${names.map((name) => `reader.is(${name})`).join(" || ")}) ` +
        (isList(field) ? `${own}.push(${item});` : `${own} = ${item};`),
    );
    children.write.push(
      `for (const it of ${isList(field) ? own : `[${own}]`}) if (it !== undefined) ${write};`,
    );
  }
  const loop = children.read.length > 0
    ? ["for (const _ of reader.children()) {", ...children.read, "}"]
    : [];
  const method = (head: string, body: string[]) => [head, ...body.map((line) => `  ${line}`), "}"];
  return [
    ...method("readXml(reader, graph) {", [...attributes.read, ...loop]),
    ...method("writeXml(writer, graph) {", [...attributes.write, ...children.write]),
  ];
}

function classSource(model: Model): string {
  const isHooked = model.style === "hooked";
  const lines = model.ownFields.flatMap((field) => {
    const initial = isHooked && field.content
      ? isList(field) ? "[]" : "undefined"
      : field.initializer;
    return initial ? [`${field.key} = ${initial};`] : [];
  });
  if (isHooked) lines.push(...hookLines(model));
  const head = `class ${model.label}${model.base ? ` extends ${model.base.label}` : ""}`;
  return `${head} {${lines.map((line) => `\n  ${line}`).join("")}${
    lines.length > 0 ? "\n" : ""
  }}\n`;
}

function sharedSource({ id, ref, prefix }: NonNullable<Model["shared"]>): string {
  if (!id) return `x.sharedByPath(${ref.source})`;
  return `{ id: ${id.source}, ref: ${ref.source}${prefix ? `, prefix: "${prefix}"` : ""} }`;
}

function choiceSource({ keys, allowsNone }: NonNullable<Model["choice"]>): string {
  return `[x.choice("${keys.join('", "')}"${allowsNone ? ", []" : ""})]`;
}

function modelSource(model: Model): string {
  const { label, style, base, shared } = model;
  const isPlain = style === "plain";
  const fields = model.ownFields.filter(({ content }) => style !== "hooked" || !content)
    .map((field) => `\n  ${field.key}: ${fieldSource(field)},`).join("");
  const create = isPlain ? "(v) => ({ ...v })" : `(v) => Object.assign(blank(${label}), v)`;
  return (isPlain ? "" : classSource(model)) +
    `const m${label} = x.model(${model.name.source}, ${isPlain ? "" : `${label}, `}` +
    `{${fields}${fields && "\n"}}${
      options({
        extends: base && `m${base.label}`,
        abstract: model.isAbstract,
        create: model.hasCreate && create,
        freeze: model.freeze,
        shared: shared && sharedSource(shared),
        idScope: model.idScope && union([model.idScope]),
        choices: model.choice && choiceSource(model.choice),
        declareHere: model.declareHere,
        namespaces: model.namespaces,
      })
    });`;
}

export function sourceOf({ models, roots }: Description): string {
  const root = roots.length > 1 ? union(roots) : `m${roots[0].label}`;
  const body = [...models.map(modelSource), `const root = ${root};`].join("\n");
  const namespaces = Object.entries(NAMESPACES)
    .filter(([variable]) => new RegExp(`\\b${variable}\\("|[[ ]${variable}[\\],]`).test(body))
    .map(([variable, parts]) =>
      `const ${variable} = x.namespace(${JSON.stringify(parts).slice(1, -1)});`
    );
  const helpers = Object.entries(HELPERS).filter(([variable]) => body.includes(variable))
    .map(([variable, expression]) => `const ${variable} = ${expression};`);
  return [...namespaces, ...helpers, body].join("\n");
}

/** Declares the models anew, with this or another version of Graft. */
export function declare(description: Description, library: typeof x = x): Models {
  const { models } = description;
  const source = sourceOf(description);
  const declared = models.map(({ label }) => `${label}: m${label}`);
  const classes = models.filter(({ style }) => style !== "plain").map(({ label }) => label);
  const result = `return { root, declared: { ${declared} }, classes: { ${classes} } };`;
  return { ...description, source, ...new Function("x", `${source}\n${result}`)(library) };
}
