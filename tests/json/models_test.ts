import { assert, assertEquals, assertInstanceOf, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { issuesOf, through } from "./through.ts";

Deno.test("$type names a subtype, and is left out for the declared model", () => {
  class Shape {}
  class Circle extends Shape {}
  class OtherCircle extends Shape {}
  const shape = x.model("Shape", Shape, {});
  const drawing = x.model("drawing", { shapes: x.elements(shape) });
  x.model("Circle", Circle, {}, { extends: shape });
  const shapes = [new Shape(), new Circle()];
  assertEquals(through(drawing, { shapes }, { shapes: [{}, { $type: "Circle" }] }), { shapes });
  assertEquals(issuesOf(() => x.fromJson(drawing, { shapes: [{ $type: "Object" }] })), [
    'unknown-type /shapes/0 Cannot tell the object\'s type: expected "$type" to be "Circle" or ' +
    '"Shape", but found "Object"',
  ]);

  x.model(x.namespace("urn:o")("Circle"), OtherCircle, {}, { extends: shape });
  const read = through(drawing, { shapes: [new Circle(), new OtherCircle()] }, {
    shapes: [{ $type: "{}Circle" }, { $type: "{urn:o}Circle" }],
  });
  assertInstanceOf(read.shapes[1], OtherCircle);
});

Deno.test("constants show a union's member, so that it needs no $type", () => {
  const answer = x.oneOf(
    x.model("result", { ok: x.constant(true), total: x.text(x.number()) }),
    x.model("error", { ok: x.constant(false), reason: x.text(x.string()) }),
  );
  const busy = { ok: false, reason: "busy" } as const;
  assertEquals(through(answer, busy, busy), busy);
  assertEquals(x.fromJson(answer, { $type: "error", reason: "busy" }), busy);
  assertEquals(issuesOf(() => x.fromJson(answer, { ok: 1 })), [
    'unknown-type / Cannot tell the object\'s type: expected "ok" to be true or false, but found 1',
  ]);
  assertEquals(issuesOf(() => x.fromJson(answer, { $type: "error", ok: true, reason: "" })), [
    "invalid-value /ok Cannot read true: expected false",
  ]);
});

Deno.test("members with one name are told apart by their attribute", () => {
  const input = x.oneOf(
    x.model("input", {
      type: x.attribute("type", x.enumeration(["text"])).optional(),
      size: x.attribute("size", x.integer()),
    }),
    x.model("input", { type: x.attribute("type", x.enumeration(["radio", "checkbox"])) }),
  );
  for (const value of [{ size: 3 }, { type: "radio" }] as const) {
    assertEquals(through(input, value, value), value);
  }
  assertEquals(issuesOf(() => x.fromJson(input, { type: "file" })), [
    'unknown-type / Cannot tell the object\'s type: expected "type" to be "text" or "radio" or ' +
    '"checkbox", but found "file"',
  ]);
});

Deno.test("create, afterRead and freeze run as they do for XML", () => {
  class Line {
    parent?: unknown;
    total = 0;
    constructor(readonly count: number) {}
    afterRead() {
      this.total = 2 * this.count;
    }
  }
  const line: x.Model<Line> = x.model("line", Line, {
    count: x.attribute("count", x.integer()),
    parent: x.parent(() => order),
  }, { create: ({ count }) => new Line(count), freeze: true });
  const order = x.model("order", { lines: x.elements(line) }, { freeze: true });
  const data = Object.freeze({ lines: [Object.freeze({ count: 3 })] });
  const read = x.fromJson(order, data);
  assertInstanceOf(read.lines[0], Line);
  assertStrictEquals(read.lines[0].parent, read);
  assertEquals(read.lines[0].total, 6);
  assert([read, read.lines, read.lines[0]].every(Object.isFrozen));
  assert(!Object.isFrozen(data.lines));
});

interface Place {
  id?: string;
  name: string;
  near?: Route;
}
const place: x.Model<Place> = x.model("place", {
  id: x.attribute("id", x.id()).optional(),
  name: x.attribute("name", x.string()),
  near: x.attribute("near", x.ref(() => route)).optional(),
}, { idScope: () => map });

class Route implements x.XmlSerializable {
  map?: unknown;
  from?: Place;
  stops: Place[] = [];
  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    graph.define(reader.attribute("id"));
    graph.link(place, reader.attribute("from"), (target) => this.from = target);
    for (const _ of reader.children()) this.stops.push(graph.read(place));
  }
  writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
    writer.attribute("id", graph.idOf(route, this));
    writer.attribute("from", this.from && graph.idOf(place, this.from));
    for (const stop of this.stops) graph.write(place, stop);
  }
}
const route: x.Model<Route> = x.model("route", Route, { map: x.parent(() => map) });
const map: x.Model<{ best?: Place; routes: Route[]; places: Place[] }> = x.model("map", {
  best: x.attribute("best", x.ref(place)).optional(),
  routes: x.elements(route),
  places: x.elements(place),
});

Deno.test("a hooked object is its XML, and links lead into it and out of it", () => {
  const home: Place = { name: "Home" };
  const trip = Object.assign(new Route(), { from: home, stops: [{ name: "Inn" }] });
  home.near = trip;
  const read = through(map, { best: trip.stops[0], routes: [trip], places: [home] }, {
    best: "id2",
    routes: ['<route id="id1" from="id3"><place id="id2" name="Inn"/></route>'],
    places: [{ id: "id3", name: "Home", near: "id1" }],
  });
  assertStrictEquals(read.best, read.routes[0].stops[0]);
  assertStrictEquals(read.routes[0].from, read.places[0]);
  assertStrictEquals(read.places[0].near, read.routes[0]);
  assertStrictEquals(read.routes[0].map, read);
});

Deno.test("a hooked root is a string, and a hooked object among text has $xml", () => {
  assertInstanceOf(through(route, new Route(), '<route id="id1"/>'), Route);
  const story = x.model("story", { parts: x.mixed(route) });
  const { parts } = through(story, { parts: ["<route/>", new Route()] }, {
    parts: ["<route/>", { $xml: '<route id="id1"/>' }],
  });
  assertEquals(parts[0], "<route/>");
  assertInstanceOf(parts[1], Route);
});

Deno.test("an unset default and an unset list inside a hooked object are written", () => {
  const lid = x.model("lid", {
    size: x.attribute("size", x.integer()).default(2),
    marks: x.attribute("marks", x.list(x.string())),
  });
  class Box {
    lid = {};
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) this.lid = graph.read(lid);
    }
    writeXml(_writer: x.XmlWriter, graph: x.WriteGraph) {
      graph.write(lid, this.lid as never);
    }
  }
  const box = x.model("box", Box);
  const data = x.toJson(box, new Box());
  assertEquals(data, '<box><lid size="2" marks=""/></box>');
  assertEquals(x.fromJson(box, data).lid, { size: 2, marks: [] });
});

Deno.test("a hooked object's XML declares the namespaces that its model lists", () => {
  class Typed implements x.XmlSerializable {
    uri?: string;
    readXml(reader: x.XmlReader) {
      this.uri = reader.lookupNamespace("t");
    }
    writeXml(writer: x.XmlWriter) {
      writer.text("t:Money");
    }
  }
  const typed = x.model("v", Typed, {}, { namespaces: { t: "urn:t" } });
  const xml = '<v xmlns:t="urn:t">t:Money</v>';
  const pair = x.model("pair", { both: x.elements(typed) });
  const read = through(pair, { both: [new Typed(), new Typed()] }, { both: [xml, xml] });
  assertEquals(read.both.map(({ uri }) => uri), ["urn:t", "urn:t"]);
});

Deno.test("a fault in a hooked object's XML has its string's path, and then its own", () => {
  const refusal = (item: unknown) =>
    issuesOf(() => x.fromJson(map, { routes: ["<route/>", item] }));
  assertEquals(refusal('<route from="x"><place/></route>'), [
    'dangling-reference /routes/1/route/@from Cannot resolve reference "x": no place in this map has this ID',
    'missing-value /routes/1/route/place Cannot find the required attribute "name"',
  ]);
  assertEquals(refusal({}), [
    "invalid-value /routes/1 Cannot read an object as a route: expected a string of XML",
  ]);
  const codeOf = (xml: string) => refusal(xml)[0].split(" ", 2).join(" ");
  assertEquals(
    ["<route>", "<map/>", "<route/><route/>", "<!DOCTYPE route><route/>", ""].map(codeOf),
    [
      "truncated /routes/1/route",
      "unexpected-element /routes/1/map",
      "malformed /routes/1",
      "doctype /routes/1",
      "not-xml /routes/1",
    ],
  );
});
