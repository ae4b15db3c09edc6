import { namespace, setAttribute, setText, type XmlElement } from "../../../mod.ts";
import { quote } from "../../syntax/display.ts";
import { declarationName, splitName } from "../../syntax/namespace.ts";
import { declarationsAt, declarationsIn } from "../../tree/declarations.ts";
import { isBlank } from "../../tree/nodes.ts";
import type { DomNode } from "../../xpath/dom.ts";
import type { Command } from "../command.ts";
import { editFiles, EDITING, refuseAt, type Target } from "../edit/edit_files.ts";

function setValue(target: Target, match: DomNode, value: string): void {
  const { item, run } = match;
  if (
    "root" in item ||
    item.type === "element" && item.children.some(({ type }) => type === "element")
  ) {
    const what = "root" in item ? "the document" : quote(item.name.raw);
    const remedy = "select one of those, its text(), or an attribute";
    refuseAt(target, match, `Cannot set ${what}: its elements would be lost; ${remedy}`);
  }
  if (item.type === "attribute") return setAttribute(item.element, item.name, value);
  const host = run?.find((node) => !isBlank(node)) ?? item;
  for (const node of run ?? [item]) setText(node, node === host ? value : "");
}

/** The attribute may have a prefix that the file declares somewhere else. */
function setAttributes(target: Target, name: string, value: string): void {
  const [prefix, localName] = splitName(name);
  const declaration = declarationName(prefix);
  const uri = prefix && declarationsIn(target.tree.value.root)[declaration];
  for (const match of target.matches) {
    const element = match.item as XmlElement;
    if (element.type !== "element") {
      refuseAt(target, match, `Cannot set the attribute ${quote(name)}: the match is no element`);
    }
    const isElsewhere = uri && !declarationsAt(element)[declaration];
    setAttribute(element, isElsewhere ? namespace(uri, prefix)(localName) : name, value);
  }
}

export const set: Command = {
  name: "set",
  summary: "Set the text of an element, an attribute or a comment",
  operands: "FILE... XPATH VALUE",
  details: "VALUE is text, and is escaped as needed. All else in the file stays as it is.",
  options: {
    attribute: { value: "NAME", help: "Set this attribute of the match, adding it if need be" },
    ...EDITING,
  },
  examples: [
    "graft set pom.xml /project/version 2.0.0 -i",
    "graft set AndroidManifest.xml //activity false --attribute android:exported",
    "graft set */pom.xml //scope test --all -i",
  ],
  run(args) {
    const [xpath, value] = args.values;
    const name = args.text("attribute")?.replace(/^@/, "");
    const [, wanted] = /[^/]\/@([^\s/[\]()|*]+)$/.exec(xpath) ?? [];
    return editFiles(args, (target) => {
      if (name !== undefined) return setAttributes(target, name, value);
      for (const match of target.matches) setValue(target, match, value);
    }, wanted && `\nTo add the attribute, select its element and give --attribute ${wanted}`);
  },
};
