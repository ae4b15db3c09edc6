import { XmlError } from "@graft/xml";
import { validate } from "@graft/xml/schema";

const xsd = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="age" type="xs:int"/>
</xs:schema>`;

await validate("<age>7</age>", xsd);
const error = await validate("\n<age>old</age>", xsd).catch((thrown) => thrown);
console.log(JSON.stringify([error instanceof XmlError, error.code, error.path, error.line]));
