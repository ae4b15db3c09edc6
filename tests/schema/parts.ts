// Short ways to spell the parts of a schema.

export const MANY = 'minOccurs="0" maxOccurs="unbounded"';

export const attribute = (name: string, type = "xs:string", more = "") =>
  `<xs:attribute name="${name}" type="${type}" ${more}/>`;

export const element = (name: string, type = "xs:string", more = "") =>
  `<xs:element name="${name}" type="${type}" ${more}/>`;

export const sequence = (...parts: string[]) => `<xs:sequence>${parts.join("")}</xs:sequence>`;

export const choice = (...parts: string[]) => `<xs:choice>${parts.join("")}</xs:choice>`;

export const derive = (name: string, how: string, base: string, body = "", content = "complex") =>
  `<xs:complexType name="${name}"><xs:${content}Content><xs:${how} base="${base}">${body}` +
  `</xs:${how}></xs:${content}Content></xs:complexType>`;

export const restrict = (name: string, base: string, facets = "") =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;

export const facet = (kind: string, ...values: (string | number)[]) =>
  values.map((value) => `<xs:${kind} value="${value}"/>`).join("");

export const listOf = (name: string, item: string) =>
  `<xs:simpleType name="${name}"><xs:list itemType="${item}"/></xs:simpleType>`;

export const constraint = (
  kind: string,
  name: string,
  path: string,
  fields: string[],
  refer = "",
) =>
  `<xs:${kind} name="${name}" ${refer && `refer="${refer}"`}><xs:selector xpath="${path}"/>` +
  `${fields.map((field) => `<xs:field xpath="${field}"/>`).join("")}</xs:${kind}>`;

export const key = (name: string, path: string, ...fields: string[]) =>
  constraint("key", name, path, fields);

export const keyref = (refer: string, path: string, ...fields: string[]) =>
  constraint("keyref", `${refer}Ref`, path, fields, refer);
