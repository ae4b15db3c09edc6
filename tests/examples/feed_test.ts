import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { readFeed, rfc822, SAMPLE } from "../../examples/feed.ts";
import { printing, runExample } from "./run_example.ts";

Deno.test("the feed example reads a messy feed with one issue", async () => {
  const { items, issues } = readFeed(SAMPLE);
  assertEquals(items.map(({ enclosure }) => enclosure), [{ url: "opening.mp3" }, {
    url: "apples.mp3",
    bytes: 52000,
  }]);
  assertEquals(issues.map(({ path }) => path), ["/rss/channel/item[2]/pubDate"]);
  assertEquals(
    await runExample("feed"),
    printing(`2024-02-29T12:30:00.000Z The café opens…
no date Apples\u00a0— it’s time
Line 11: Cannot read "last Tuesday": expected a date such as Thu, 29 Feb 2024 12:30:00 GMT
`),
  );
});

Deno.test("RFC 822 dates are read in each zone, and never guessed", () => {
  const model = x.model("d", { date: x.text(rfc822) });
  const read = (text: string) => x.deserialize(model, `<d>${text}</d>`).date;
  const noon = new Date("2024-03-01T12:00:00Z");
  for (
    const text of [
      noon.toUTCString(),
      "1 Mar 24 17:30 +0530",
      "01 Mar 2024 11:30:00 -0030",
      "1 Mar 2024 05:00 PDT",
    ]
  ) {
    assertEquals(read(text), noon);
  }
  for (
    const text of [
      "30 Feb 2024 12:00 GMT",
      "1 Mar 2024 12:00",
      "1 Mar 2024 12:00 IST",
      "1 Mrz 2024 12:00 GMT",
      "5",
    ]
  ) {
    assertThrows(() => read(text), x.XmlError, "expected a date");
  }
});
