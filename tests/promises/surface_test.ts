// What programs may rely on. A release may add to these lists, and never take from them.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import * as merge from "@graft/xml/merge";
import * as schema from "@graft/xml/schema";
import * as xpath from "@graft/xml/xpath";
import { printed, ROOT } from "../cli/run.ts";

function assertNames(actual: Iterable<string>, expected: string) {
  assertEquals([...new Set(actual)].sort(), expected.trim().split(/\s+/).sort());
}

function typesIn(path: string): string[] {
  const source = Deno.readTextFileSync(`${ROOT}/${path}`).replace(/\/\*[^]*?\*\//g, "");
  return [...source.matchAll(/export (type )?\{([^}]*)\}/g)].flatMap(([, areTypes, names]) =>
    Array.from(names.matchAll(areTypes ? /(\w+)/g : /type (\w+)/g), ([, name]) => name)
  );
}

Deno.test("the entry points export these names", () => {
  assertNames(
    Object.keys(JSON.parse(Deno.readTextFileSync(`${ROOT}/deno.json`)).exports),
    ". ./cli ./merge ./schema ./xpath",
  );
  assertNames(
    Object.keys(x),
    `model oneOf namespace skeleton choice wildcard
    attribute element elements text mixed rest parent inverse constant record innerXml
    string boolean integer bigint number decimal dateTime isoDate isoDateTime enumeration base64
    qname list custom id ref pathRef sharedByPath
    serialize serializeBytes serializeStream deserialize deserializeAsync deserializeEach
    load loadAll loadAsync saveAll relink toJson fromJson standardSchema
    describe walk referrers remove replace make copy extract
    parseTree stringifyTree toTree el append find findAll textOf
    loadTree setText setAttribute insert detach
    XmlError XmlReader XmlWriter`,
  );
  assertNames(
    typesIn("mod.ts"),
    `Model ModelRef ModelOptions ExactFields FieldFor Input InputOf Infer Shape Value StandardSchema RefOptions Rest
    Choice IdValueOptions PathRefOptions
    Field Fields FieldsOf ValueField ElementField ListField ParentField
    Conversion ConvertibleField RecordField RecordOptions SkeletonOptions
    TextOptions ElementOptions ListOptions Name QName Namespace Namespaces
    ParseOptions FormatOptions Limits XmlInput XmlSource Streamable IdOptions LinkOptions
    DeserializeEachOptions ExternalId SerializeBytesOptions OutputEncoding
    SerializeOptions SerializeStreamOptions DeserializeOptions DeserializeStreamOptions
    LoadedFile LoadOptions LoadStreamOptions RelinkOptions FromJsonOptions JsonValue
    JsonIssue JsonValidator StandardSchemaOptions
    ModelDescription FieldDescription ValueDescription Visit Referrer RemoveOptions RemoveResult ExtractOptions
    XmlSerializable ReadGraph WriteGraph XmlAttribute XmlNodeKind XmlIssue XmlIssueCode XmlPosition
    XmlTree XmlDocument XmlElement XmlNode XmlText XmlName XmlChild XmlAttributes XmlMatch
    LoadedTree XmlDoctype XmlPlace`,
  );
  assertNames(Object.keys(schema), "generate jsonSchema toXsd validate");
  assertNames(
    typesIn("src/schema/mod.ts"),
    "Generated GenerateOptions JsonSchemaOptions SchemaDocument SchemaNotice SchemaOptions ValidateOptions XsdOptions ValueTypeName",
  );
  assertNames(Object.keys(merge), "diff merge");
  assertNames(
    typesIn("src/merge/mod.ts"),
    "Change Conflict ConflictCode DiffOptions MergeOptions MergeResult",
  );
  assertNames(Object.keys(xpath), "select");
  assertNames(typesIn("src/xpath/mod.ts"), "Selected SelectedAttribute SelectOptions");
});

Deno.test("the classes have these members", () => {
  assertNames(
    Object.getOwnPropertyNames(x.XmlReader.prototype),
    `constructor kind localName namespace prefix depth next is attribute attributes text children skip
    lookupNamespace position`,
  );
  assertNames(
    Object.getOwnPropertyNames(x.XmlWriter.prototype),
    "constructor start attribute text cdata comment instruction element end toString",
  );
  assertNames(
    Object.keys(new x.XmlError([{ code: "hook", message: "", path: "/" }])),
    "name issues code path line column excerpt",
  );
});

Deno.test("issues have these codes, and the manual explains each", () => {
  const declared =
    Deno.readTextFileSync(`${ROOT}/src/syntax/error.ts`).match(/XmlIssueCode =([^;]*);/)![1];
  const documented =
    Deno.readTextFileSync(`${ROOT}/docs/errors.md`).match(/### In the text[^]*?## Limits/)![0];
  const codes = `not-xml malformed truncated encoding invalid-character invalid-name namespace
    undefined-entity external-entity doctype limit unexpected-element unknown-content unknown-type
    missing-value invalid-value repeated-element dangling-reference ambiguous-reference wrong-type
    duplicate-id contained-twice cycle writer-state hook schema not-editable`;
  assertNames(declared.match(/[a-z-]+/g)!, codes);
  assertNames(documented.match(/(?<=^\| `)[a-z-]+/gm)!, codes);
});

Deno.test("a conflict has one of these codes, and the manual explains each", () => {
  const source = Deno.readTextFileSync(`${ROOT}/src/merge/types.ts`);
  const codes = `different-values edit-of-removed different-moves duplicate-key duplicate-id
    dangling-reference misdirected-path invalid-result`;
  assertNames(source.match(/(?<=^ {2}\| ")[a-z-]+/gm)!, codes);
  assertNames(
    Deno.readTextFileSync(`${ROOT}/docs/git.md`).match(/(?<=^\| `)[a-z]+-[a-z-]+/gm)!,
    codes,
  );
});

Deno.test("the command has these subcommands and flags", async () => {
  const reading = "--id --ref --no-links --encoding --html-entities";
  const editing = `-i --in-place --all -o --output ${reading}`;
  const flags = {
    "get": "--json --xml -o --output --encoding --html-entities",
    "set": `--attribute ${editing}`,
    "add": `--before --after ${editing}`,
    "remove": editing,
    "diff": "--json --exit-code --id --model --encoding --html-entities",
    "merge": "-o --output --prefer --id --model --encoding --html-entities",
    "check": `--model --xsd --strict --recover --complete --json ${reading}`,
    "tree": `--focus --depth -o --output ${reading}`,
    "graph": `--focus --depth --only --format -o --output ${reading}`,
    "infer": `--loose -o --output ${reading}`,
    "to-json": `-o --output ${reading}`,
    "from-csv": "--root --row --no-header --id --parent --encoding --separator --skip -o --output",
    "generate": "--root --type --ref --scoped-keys --lean -o --output",
    "xsd": "-o --output",
  };
  const section = (help: string, title: string) =>
    help.split("\n\n").find((part) => part.startsWith(title))!;
  assertNames(
    section(await printed(["--help"]), "Commands").match(/(?<=^ {2})[a-z-]+/gm)!,
    Object.keys(flags).join(" "),
  );
  for (const [command, expected] of Object.entries(flags)) {
    const options = section(await printed([command, "--help"]), "Options");
    assertNames(options.match(/(?<=^ +(?:-\w, )?)--?[a-z-]+/gm)!, `${expected} -h --help`);
  }
});
