// Small edits of real files, each as a user of each tool would write it.

import * as x from "@graft/xml";
import { select } from "@graft/xml/xpath";
import type { DomEdit } from "./xmldom.ts";

export interface Chore {
  readonly label: string;
  /** In the folder `files` of the outside data, unless it is the Gramps example. */
  readonly file: string;
  /** The words after `graft`, without the file. */
  readonly command: readonly [name: string, xpath: string, ...rest: string[]];
  readonly code: (node: x.XmlElement) => unknown;
  /** The words after `xmlstarlet ed -P`, if it can do this. `_` is its default namespace. */
  readonly xmlstarlet?: readonly string[];
  readonly xmldom: DomEdit;
}

/** Gives the names in a path the prefix that XPath 1.0 needs for a default namespace. */
export function prefixed(path: string): string {
  return path.replace(/(?<=[/[])(?=[a-z]\w*(?![\w:(-]))/gi, "_:");
}

function setting(
  label: string,
  file: string,
  path: string,
  value: string,
  old = prefixed(path),
): Chore {
  return {
    label,
    file,
    command: ["set", path, value],
    code: (node) => x.setText(node, value),
    xmlstarlet: ["-u", old, "-v", value],
    xmldom: { action: "set", path: old, value },
  };
}

const BUILD = "//key[.='CFBundleVersion']/following-sibling::*[1]";
const CAMERA = "android.permission.CAMERA";
const ACTUATOR = "/project/dependencies/dependency[artifactId='spring-boot-starter-actuator']";
const ITS_COMMENT = `${prefixed(ACTUATOR)}/preceding-sibling::comment()[1]`;

export const CHORES: readonly Chore[] = [
  setting("Set the version in a pom.xml", "pom/pom.xml", "/project/version", "2.0.0"),
  {
    label: "Add a permission to an Android manifest",
    file: "android/AndroidManifest.xml",
    command: ["add", "/manifest", `<uses-permission android:name="${CAMERA}"/>`],
    code: (node) => x.append(node, x.el("uses-permission", { "android:name": CAMERA })),
    xmlstarlet: [
      ...["-s", "/manifest", "-t", "elem", "-n", "uses-permission"],
      ...["-s", "$prev", "-t", "attr", "-n", "android:name", "-v", CAMERA],
    ],
    xmldom: { action: "permit", path: "/manifest", value: CAMERA },
  },
  setting("Set a value in an Info.plist", "plist/Info.plist", BUILD, "42", BUILD),
  {
    label: "Remove a dependency with its comment",
    file: "pom/pom.xml",
    command: ["remove", ACTUATOR],
    code: x.detach,
    xmlstarlet: ["-d", ITS_COMMENT, "-d", prefixed(ACTUATOR)],
    xmldom: { action: "remove", path: `${ITS_COMMENT} | ${prefixed(ACTUATOR)}`, value: "" },
  },
  {
    label: "Put a comment above an element",
    file: "pom/pom.xml",
    command: ["add", "/project/version", "<!-- Set by the release -->", "--before"],
    code: (node) => x.insert({ type: "comment", text: " Set by the release " }, { before: node }),
    xmldom: {
      action: "comment",
      path: prefixed("/project/version"),
      value: " Set by the release ",
    },
  },
  setting(
    "Rename a person in the Gramps example",
    "gramps",
    "/database/people/person[@id='I0044']/name[1]/first",
    "Lev",
  ),
];

export function withGraft(text: string, { command: [, path], code }: Chore): string {
  const file = x.loadTree(text);
  code(select<x.XmlElement>(file.value, path)[0]);
  return file.save();
}
