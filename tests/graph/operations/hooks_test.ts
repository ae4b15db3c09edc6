import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { issuesOf } from "../../json/through.ts";

const BARE = { declaration: false };
const person = x.model("p", { id: x.attribute("id", x.id()) });
type Person = x.Infer<typeof person>;
const people = (): Person[] => [{ id: "a" }, { id: "b" }, { id: "c" }];

function siteOf<C extends object>(Class: new () => C) {
  return x.model("site", {
    people: x.elements(person),
    club: x.element(x.model("club", Class as new () => object)).optional(),
  });
}

Deno.test("a hook's links are found in sets, maps, records and accessors", () => {
  class Club {
    fans = new Set<Person>();
    byRole = new Map<string, Person>();
    bySeat: Record<string, Person> = {};
    #head: Person | undefined;
    get head() {
      return this.#head;
    }
    set head(head) {
      this.#head = head;
    }
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      const all = [
        ...this.fans,
        ...this.byRole.values(),
        ...Object.values(this.bySeat),
        this.#head,
      ];
      writer.text(all.map((one) => one ? graph.idOf(person, one) : "-").join(" "));
    }
  }
  const site = siteOf(Club);
  const [a, b, c] = people();
  const club = Object.assign(new Club(), {
    fans: new Set([a, b]),
    byRole: new Map([["x", b]]),
    bySeat: { y: b },
    head: c,
  });
  const value = { people: [a, b, c], club };
  assertEquals(x.referrers(site, value, b).map(({ path }) => path), [
    "/club/fans/1",
    "/club/byRole/x",
    "/club/bySeat/y",
  ]);
  assertEquals(
    x.serialize(site, x.extract(site, value, value), BARE),
    x.serialize(site, value, BARE),
  );
  assertEquals(x.remove(site, value, c, { dryRun: true }).unlinked.map(({ key }) => key), ["head"]);
  assertStrictEquals(club.head, c);
  x.replace(site, value, b, c);
  assertEquals(
    x.serialize(site, value, BARE),
    '<site><p id="a"/><p id="c"/><club>a c c c c</club></site>',
  );
  x.remove(site, value, c);
  assertEquals(x.serialize(site, value, BARE), '<site><p id="a"/><club>a -</club></site>');
});

Deno.test("what a hook both contains and refers to is told apart", () => {
  class Club {
    head?: Person;
    members: Person[] = [];
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.attribute("head", this.head && graph.idOf(person, this.head));
      for (const one of this.members) graph.write(person, one);
    }
  }
  const club = x.model("club", Club);
  const members = people();
  const value = Object.assign(new Club(), { members, head: members[0] });
  assertEquals([...x.walk(club, value)].map(({ path }) => path), [
    "",
    "/members/0",
    "/members/1",
    "/members/2",
  ]);
  x.replace(club, value, members[0], members[2]);
  assertEquals(x.serialize(club, value, BARE), '<club head="c"><p id="b"/><p id="c"/></club>');
});

Deno.test("a hook that fails without a link requires it", () => {
  class Club {
    head!: Person;
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.attribute("head", graph.idOf(person, this.head));
    }
  }
  const [site, all] = [siteOf(Club), people()];
  const club = Object.assign(new Club(), { head: all[0] });
  const value = { people: all, club };
  assertStrictEquals(x.remove(site, value, all[0]).removed[1], club);
  assert(!("club" in value));
});

Deno.test("a link in a private field is listed, and whatever would change or copy it is refused", () => {
  const all = people();
  class Club {
    readonly #head = all[0];
    #motto = "";
    rename(motto: string) {
      this.#motto = motto;
    }
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.attribute("head", graph.idOf(person, this.#head)).text(this.#motto);
    }
  }
  const site = siteOf(Club);
  const value = { people: all, club: new Club() };
  assertEquals(x.referrers(site, value, all[0]), [{ from: value.club, key: "", path: "/club" }]);
  assertEquals(issuesOf(() => x.remove(site, value, all[0])), [
    'hook /club Cannot remove the p "a": the club holds it, and its hook writes that from a place where Graft cannot change it, such as a private field or a nested object; take it out there first',
  ]);
  assertThrows(() => x.replace(site, value, all[0], all[1]), x.XmlError, "private field");
  assertStrictEquals(value.people, all);
  const message = "Cannot copy the club: its hook writes what Graft cannot reach";
  assertThrows(() => x.copy(site, value), x.XmlError, message);
  value.club.rename("Onward");
  assertThrows(() => x.copy(x.model("club", Club), value.club), x.XmlError, message);
});

Deno.test("another object that a hooked one merely points to is not taken for its record", () => {
  class Club {
    head?: Person;
    site?: object;
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.attribute("head", this.head && graph.idOf(person, this.head));
    }
  }
  const site = x.model("site", {
    owner: x.attribute("owner", x.ref(person)).optional(),
    people: x.elements(person),
    club: x.element(x.model("club", Club)),
  });
  const [all, club] = [people(), new Club()];
  const value = { owner: all[0], people: all, club };
  Object.assign(club, { head: all[0], site: value });
  assertEquals(x.remove(site, value, all[0]).unlinked.map(({ path }) => path), [
    "/owner",
    "/club/head",
  ]);
  assertStrictEquals(club.site, value);
});

Deno.test("a setter that refuses to lose a link makes it required", () => {
  const all = people();
  class Club {
    #head = all[0];
    get head() {
      return this.#head;
    }
    set head(head) {
      if (head === undefined || head === all[2]) throw new Error("not that one");
      this.#head = head;
    }
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.attribute("id", graph.idOf(club, this)).attribute(
        "head",
        graph.idOf(person, this.#head),
      );
    }
  }
  const club: x.Model<Club> = x.model("club", Club);
  const site = x.model("site", { people: x.elements(person), clubs: x.elements(club) });
  const value = { people: all, clubs: [new Club()] };
  assertThrows(() => x.remove(site, value, all[0]), x.XmlError, 'the club requires it in "head"');
  assertThrows(() => x.replace(site, value, all[0], all[2]), x.XmlError, "not that one");
  assertStrictEquals(value.clubs[0].head, all[0]);
});
