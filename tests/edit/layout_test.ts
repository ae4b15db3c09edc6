// What is new looks like its neighbours, and what is moved takes its source along.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { changedLines, edited, lines } from "./edited.ts";
import { family, member, newMember } from "./family.ts";

const HOLMS = lines`
  <family>
    <!-- The elders -->

    <member id='a' name='Ada' eyes='blue'>
      <photo src='ada.png' />
      <born>1901</born>
      <!-- Emigrated -->
      <member id='b' name='Ben'
              eyes='grey'>
        <diary>
          <day>one
    two</day>
        </diary>
      </member> <!-- twin -->
      <member id='c' name='Cora' />
    </member>
    <member id='d' name='Dag' />
  </family>
`;

type File = x.LoadedFile<x.Infer<typeof family>>;

function diff(edit: (get: (id: string) => x.Infer<typeof member>, file: File) => unknown) {
  const saved = edited(family, HOLMS, (_, file) => edit((id) => file.get(member, id)!, file));
  const withCrLf = (text: string) => text.replaceAll("\n", "\r\n");
  assertEquals(
    edited(family, withCrLf(HOLMS), (_, file) => edit((id) => file.get(member, id)!, file)),
    withCrLf(saved),
  );
  return changedLines(HOLMS, saved);
}

Deno.test("a new element has its neighbours' indentation, line end, quotes and tag end", () => {
  assertEquals(diff((get) => get("a").children.push(newMember("Eli", { id: "e" }))), [
    "+    <member id='e' name='Eli' />",
  ]);
  assertEquals(diff((get) => get("a").tags.push("x")), [
    "+    <tags>",
    "+      <tag>x</tag>",
    "+    </tags>",
  ]);
});

Deno.test("an empty element gains a child, and one that loses its last is empty again", () => {
  assertEquals(diff((get) => get("d").born = 1930), [
    "-  <member id='d' name='Dag' />",
    "+  <member id='d' name='Dag'>",
    "+    <born>1930</born>",
    "+  </member>",
  ]);
  const input = '<family>\n\t<member name="A">\n\t\t<born>1</born>\n\t</member>\n</family>';
  assertEquals(
    edited(family, input, ({ members }) => delete members[0].born),
    '<family>\n\t<member name="A"/>\n</family>',
  );
});

Deno.test("a file on one line stays on one line", () => {
  assertEquals(
    edited(family, '<family><member name="A"></member></family>\n', ({ members }) => {
      members[0].tags.push("x");
      members.unshift(newMember("B", { id: "b" }));
    }),
    '<family><member id="b" name="B"></member>' +
      '<member name="A"><tags><tag>x</tag></tags></member></family>\n',
  );
});

Deno.test("a new child follows the order of the fields, as far as the file's own allows", () => {
  const list = (name: string) => x.elements(name, x.integer());
  const model = x.model("r", { a: list("a"), b: list("b"), c: list("c") });
  const add = (input: string, key: "a" | "b" | "c") => edited(model, input, (r) => r[key].push(9));
  assertEquals(add("<r><a>1</a><z/><c>1</c></r>", "b"), "<r><a>1</a><b>9</b><z/><c>1</c></r>");
  assertEquals(add("<r><z/><c>1</c></r>", "a"), "<r><z/><a>9</a><c>1</c></r>");
  assertEquals(add("<r><c>1</c><a>1</a></r>", "c"), "<r><c>1</c><c>9</c><a>1</a></r>");
  assertEquals(
    add("<r><a>1</a><b>1</b><a>2</a></r>", "a"),
    "<r><a>1</a><b>1</b><a>2</a><a>9</a></r>",
  );
});

Deno.test("a removed element takes its comments along, and leaves no blank line", () => {
  const saved = edited(family, HOLMS, ({ members }) => members[0].children.shift());
  assertEquals(saved, HOLMS.replace(/ *<!-- Emigrated[^]*twin -->\n/, ""));
  const spaced = (...names: string[]) =>
    `<family>\n${names.map((name) => `  <member name="${name}"/>\n`).join("\n")}</family>`;
  for (const [i, left] of [["B", "C"], ["A", "C"], ["A", "B"]].entries()) {
    assertEquals(
      edited(family, spaced("A", "B", "C"), (f) => f.members.splice(i, 1)),
      spaced(...left),
    );
  }
  assertEquals(
    edited(family, spaced("A", "B"), (f) => f.members.push(newMember("C", { id: "c" }))),
    spaced("A", "B", "C").replace('name="C"', 'id="c" name="C"'),
  );
});

Deno.test("a moved element takes its source and comments along, indented anew", () => {
  assertEquals(
    edited(family, HOLMS, ({ members }) => members.push(members[0].children.shift()!)),
    lines`
      <family>
        <!-- The elders -->

        <member id='a' name='Ada' eyes='blue'>
          <photo src='ada.png' />
          <born>1901</born>
          <member id='c' name='Cora' />
        </member>
        <member id='d' name='Dag' />
        <!-- Emigrated -->
        <member id='b' name='Ben'
                eyes='grey'>
          <diary>
            <day>one
        two</day>
          </diary>
        </member> <!-- twin -->
      </family>
    `,
  );
});

Deno.test("a reordered list moves the fewest items", () => {
  const model = x.model("r", { items: x.elements("i", x.number()) });
  const input = "<r>\n <i k='a'>1.0</i>\n <i>2.0</i> <!-- two -->\n <i>3.0</i>\n</r>";
  assertEquals(
    edited(model, input, (r) => r.items = [2, 3.5, 1]),
    "<r>\n <i>2.0</i> <!-- two -->\n <i>3.5</i>\n <i k='a'>1.0</i>\n</r>",
  );
});

Deno.test("an emptied wrapper goes, unless it holds something unknown", () => {
  const emptied = (tags: string) =>
    edited(
      family,
      `<family><member name="A">${tags}</member></family>`,
      (f) => f.members[0].tags = [],
    );
  assertEquals(emptied("<tags><tag>x</tag></tags>"), '<family><member name="A"/></family>');
  assertEquals(
    emptied("<tags><tag>x</tag><z/></tags>"),
    '<family><member name="A"><tags><z/></tags></member></family>',
  );
});

Deno.test("an empty wrapper is filled, not written again", () => {
  assertEquals(
    edited(
      family,
      '<family><member name="A"><tags z="1"/></member></family>',
      (f) => f.members[0].tags = ["x"],
    ),
    '<family><member name="A"><tags z="1"><tag>x</tag></tags></member></family>',
  );
});

const ns = x.namespace("urn:a", "mine");
const item = x.model(ns("item"), { kind: x.attribute("kind", x.qname()).optional() });
const box = x.model(ns("box"), { items: x.elements(item) });
const store = x.model(ns("store"), {
  boxes: x.elements(box),
  best: x.element("best", item).optional(),
});

Deno.test("what is new uses the prefixes in scope, and declares those that are not", () => {
  const kind = x.namespace("urn:k", "k")("big");
  assertEquals(
    edited(
      store,
      '<a:store xmlns:a="urn:a"><a:box/></a:store>',
      (s) => s.boxes[0].items.push({ kind }),
    ),
    '<a:store xmlns:a="urn:a"><a:box><a:item xmlns:k="urn:k" kind="k:big"/></a:box></a:store>',
  );
});

Deno.test("what is moved brings the declarations that it needs, and takes its new field's name", () => {
  const input = '<store xmlns="urn:a"><box xmlns:p="urn:p" xmlns:q="urn:q" xmlns:r="urn:r">' +
    '<item kind="p:big"><q:z/></item></box></store>';
  assertEquals(
    edited(store, input, (s) => s.best = s.boxes[0].items.pop()),
    '<store xmlns="urn:a"><box xmlns:p="urn:p" xmlns:q="urn:q" xmlns:r="urn:r"/>' +
      '<best xmlns:p="urn:p" xmlns:q="urn:q" kind="p:big"><q:z/></best></store>',
  );
});

Deno.test("under namespaceAliases, the file keeps its own namespaces", () => {
  const namespaceAliases = { "urn:old": "urn:a", "": "urn:a" };
  for (const root of ["<store>", '<store xmlns="urn:old">']) {
    assertEquals(
      edited(store, `${root}</store>`, (s) => s.boxes.push({ items: [] }), { namespaceAliases }),
      `${root}<box/></store>`,
    );
  }
});

Deno.test("an edit at the bottom of a deep document needs no deep call stack", () => {
  const depth = 9000;
  const input = `<family>${'<member name="">'.repeat(depth)}${"</member>".repeat(depth)}</family>`;
  const saved = edited(family, input, ({ members: [top] }) => {
    while (top.children.length > 0) top = top.children[0];
    top.name = "last";
  });
  assertEquals(saved, input.replace('""></', '"last"></'));
});

Deno.test("a declaration under namespaceAliases has the file's name for the namespace", () => {
  const model = x.model("r", { items: x.elements(item) });
  const options = { namespaceAliases: { "urn:old": "urn:a" } };
  assertEquals(
    edited(model, '<r><item xmlns="urn:old"/></r>', (r) => r.items.push({}), options),
    '<r><item xmlns="urn:old"/><item xmlns="urn:old"/></r>',
  );
  const file = x.load(model, "<r/>", options);
  file.value.items.push({ kind: x.namespace("urn:old")("big") });
  assertThrows(() => file.save(), x.XmlError, 'namespaceAliases would read it as "urn:a"');
});

Deno.test("a moved name in the default namespace keeps its meaning", () => {
  const input =
    '<a:store xmlns:a="urn:a"><a:box xmlns="urn:k"><a:item kind="big"/></a:box></a:store>';
  const saved = edited(store, input, (s) => s.best = s.boxes[0].items.pop());
  assertEquals(x.deserialize(store, saved).best!.kind, { namespace: "urn:k", localName: "big" });
});

Deno.test("a namespace that the DOCTYPE declares for one name does not reach another", () => {
  const doctype =
    '<!DOCTYPE store [<!ATTLIST best xmlns CDATA "urn:x"><!ATTLIST item xmlns:p CDATA "urn:p">]>';
  const input = `${doctype}<store xmlns="urn:a"><box><item kind="p:big"/></box></store>`;
  const saved = edited(store, input, (s) => s.best = s.boxes[0].items.pop());
  assertEquals(x.deserialize(store, saved).best!.kind, { namespace: "urn:p", localName: "big" });
});

Deno.test("another object can become the root, and the prolog stays", () => {
  const input =
    '<!-- top -->\n<member name="A">\n  <member name="B" z="1">\n    <z/>\n  </member>\n</member>\n';
  assertEquals(
    edited(member, input, (a, file) => file.value = a.children[0]),
    '<!-- top -->\n<member name="B" z="1">\n  <z/>\n</member>\n',
  );
  assertEquals(
    edited(member, '<member name="A" z="1"/>\n', (a, file) => {
      file.value = newMember("B", { id: "b", children: [a] });
    }),
    '<member id="b" name="B">\n  <member name="A" z="1"/>\n</member>\n',
  );
});

Deno.test("unknown text stays whole and apart when an element in it goes", () => {
  const model = x.model("r", { a: x.element("a", x.string()).optional() });
  for (
    const [content, left] of [["one <a/>two", "one two"], ["one <a/> two ", "one two "], [
      "]]<a/>>",
      "]]&gt;",
    ]]
  ) {
    assertEquals(edited(model, `<r>${content}</r>`, (r) => delete r.a), `<r>${left}</r>`);
  }
});
