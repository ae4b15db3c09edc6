// The work of a save grows in proportion to its input.

import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { refusal } from "./refused.ts";

/** Only so that a job that would not end fails. No job comes near it. */
const GIVE_UP_AFTER_MS = 60_000;

async function underSmallHeap(job: string, track: boolean): Promise<string> {
  const { stdout, stderr, signal } = await new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--v8-flags=--max-old-space-size=160",
      import.meta.resolve("./large_edits.ts"),
      job,
      track ? "track" : "",
    ],
    signal: AbortSignal.timeout(GIVE_UP_AFTER_MS),
  }).output();
  return new TextDecoder().decode(stdout.length > 0 ? stdout : stderr).trim() || `${signal}`;
}

/** Files that each link to the next, with a count of how often a title has been written. */
function chainOfFiles(length: number, track: boolean) {
  const work = { writes: 0 };
  const page = x.model("page", { id: x.attribute("id", x.id()) });
  const book = x.model("book", {
    title: x.attribute("title", x.string()).convert({
      read: (title) => title,
      write: (title: string) => (work.writes++, title),
    }),
    see: x.attribute("see", x.ref(page)),
    pages: x.elements(page),
  });
  const inputs = Object.fromEntries(Array.from({ length }, (_, i) => {
    const next = (i + 1) % length;
    return [`${i}.xml`, `<book title="old" see="${next}.xml#p${next}"><page id="p${i}"/></book>`];
  }));
  return { inputs, files: x.loadAll(book, inputs, { track }), work };
}

for (const track of [false, true]) {
  const how = track ? "with track" : "without track";

  Deno.test(`saveAll does as much work for each of 200 files as for each of 10, ${how}`, () => {
    const [few, many] = [10, 200].map((length) => {
      const { inputs, files, work } = chainOfFiles(length, track);
      for (const file of Object.values(files)) file.value.title = "new";
      work.writes = 0;
      assertEquals(
        Object.entries(x.saveAll(files)),
        Object.entries(inputs).map(([name, input]) => [name, input.replace("old", "new")]),
      );
      return work.writes / length;
    });
    assert(few > 0 && many <= few, `${few} and ${many} conversions for each file`);
  });

  Deno.test(`saveAll gives every text or throws, ${how}`, () => {
    const { inputs, files } = chainOfFiles(3, track);
    const page = files["2.xml"].value.pages.pop()!;
    const { code, file, path } = refusal(() => x.saveAll(files));
    assertEquals([code, file, path], ["dangling-reference", "1.xml", "/book/@see"]);
    files["2.xml"].value.pages.push(page);
    assertEquals(x.saveAll(files), inputs);
  });

  Deno.test(`one text is edited in mixed content of 60,000 pieces, ${how}`, async () => {
    assertEquals(await underSmallHeap("mixed", track), "saved");
  });

  Deno.test(`9,000 levels that each refer up by path are saved in a small heap, ${how}`, async () => {
    assertEquals(await underSmallHeap("deepSave", track), "saved");
  });
}

Deno.test("toJson refuses the pointers of 9,000 such levels before they fill the heap", async () => {
  assertEquals(await underSmallHeap("deepJson", false), "limit");
});
