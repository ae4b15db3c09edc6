// Other readers find the same text in each output encoding. Needs Debian's libxml2-utils and
// mono-mcs, and libmono-i18n-west4.0-cil for windows-1252.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { emptyFolder, run } from "./runtime/programs.ts";

const ENCODINGS = ["UTF-8", "UTF-16", "ISO-8859-1", "windows-1252", "US-ASCII"] as const;

/** Prints the value of an XPath expression, as `xmllint --xpath` does. */
const READER = `
using System;
using System.Text;
using System.Xml;

class Reader {
  static void Main(string[] args) {
    var document = new XmlDocument { PreserveWhitespace = true };
    document.Load(XmlReader.Create(args[1]));
    var text = (string)document.CreateNavigator().Evaluate(args[0]);
    var bytes = Encoding.UTF8.GetBytes(text + "\\n");
    Console.OpenStandardOutput().Write(bytes, 0, bytes.Length);
  }
}`;

const note = x.model("note", {
  title: x.attribute("title", x.string()),
  body: x.element("body", x.string()),
  code: x.element("code", x.string(), { cdata: true }),
});
const ALL_THREE = "concat(/note/@title, '|', /note/body, '|', /note/code)";

// Each character up to U+017F, all that windows-1252 adds, and some that only Unicode has.
const text = String.fromCharCode(...Array.from({ length: 0x160 }, (_, i) => 0x20 + i)) +
  "\t\r\n€‚ƒ„…†‡ˆ‰‹‘’“”•–—˜™› Жук 漢字 😀 ]]> \u2028";
const value = { title: text, body: text.repeat(200), code: text };
const expected = `${value.title}|${value.body}|${value.code}\n`;

Deno.test("xmllint and .NET read the same text from each output encoding", async (t) => {
  await using folder = await emptyFolder();
  await Deno.writeTextFile(`${folder.path}/reader.cs`, READER);
  await run(["mcs", "reader.cs"], folder.path);
  for (const encoding of ENCODINGS) {
    const ways = {
      whole: x.serializeBytes(note, value, { encoding }),
      "streamed, with CRLF": x.serializeStream(note, value, { encoding, newline: "\r\n" }),
      undeclared: x.serializeBytes(note, value, { encoding, declaration: false }),
    };
    for (const [way, bytes] of Object.entries(ways)) {
      await t.step(`${encoding}, ${way}`, async () => {
        await Deno.writeFile(`${folder.path}/note.xml`, bytes);
        for (const reader of [["xmllint", "--xpath"], ["mono", "reader.exe"]]) {
          const found = await run([...reader, ALL_THREE, "note.xml"], folder.path);
          const at = expected.split("").findIndex((unit, i) => unit !== found[i]);
          assertEquals([at, found.length], [-1, expected.length], reader[0]);
        }
      });
    }
  }
});
