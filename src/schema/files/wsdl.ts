// What a WSDL 1.1 file says beyond the schemas inside it.

import { quote } from "../../syntax/display.ts";
import type { QName } from "../../syntax/namespace.ts";
import type { SchemaFile, SchemaNode } from "./node.ts";

function partsIn({ root }: SchemaFile): SchemaNode[] {
  return root.all("message").flatMap((message) => message.all("part"));
}

/** The global elements that its messages consist of. */
export function messageElementsIn(file: SchemaFile): QName[] {
  return partsIn(file).flatMap((part) => {
    const name = part.get("element");
    return name === undefined ? [] : part.resolve(name);
  });
}

/** The parts of its messages that have a type and no element, as in RPC style. */
export function typedPartsIn(file: SchemaFile): SchemaNode[] {
  return partsIn(file).filter((part) => part.get("element") === undefined);
}

/** The interfaces that have operations. */
export function portTypesIn({ root }: SchemaFile): SchemaNode[] {
  return root.all("portType").filter((portType) => portType.first("operation"));
}

export function operationsNotice(portType: SchemaNode): string {
  return `Cannot generate the operations of ${quote(portType.get("name") ?? "")}: the models ` +
    "describe only what goes in a SOAP body; put that in an envelope and send it with fetch, as " +
    "Graft's examples/soap.ts does";
}
