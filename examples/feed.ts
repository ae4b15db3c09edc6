// Reads a news feed as they are found in the wild: with HTML's entities, empty numbers, and a date
// that is none. It loses only that date, and says where it was.

import * as x from "@graft/xml";

export interface Item {
  title: string;
  published?: Date;
  enclosure?: { url: string; bytes?: number };
}

/** The entities that feeds use most. The npm package `character-entities` has all of HTML's. */
const entities = { nbsp: "\u00a0", eacute: "é", mdash: "—", hellip: "…", rsquo: "’" };

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/** Hours ahead of UTC. */
const ZONES = new Map(
  Object.entries({
    UT: 0,
    GMT: 0,
    Z: 0,
    EDT: -4,
    EST: -5,
    CDT: -5,
    CST: -6,
    MDT: -6,
    MST: -7,
    PDT: -7,
    PST: -8,
  }),
);
const RFC_822 =
  /^(?:\w{3}, )?(\d\d?) (\w{3}) (\d{4}|\d\d) (\d\d):(\d\d)(?::(\d\d))? ([A-Z]+|[+-]\d{4})$/;

function minutesAhead(zone: string): number {
  if (!/^[+-]/.test(zone)) return (ZONES.get(zone) ?? NaN) * 60;
  return Number(zone.slice(0, 3)) * 60 + Number(zone[0] + zone.slice(3));
}

/** A date as RSS has it. `new Date(text)` will not do: it guesses, and each runtime in its own way. */
export const rfc822: x.Value<Date> = x.custom({
  read(text: string): Date {
    const [, day, name, digits = "", hour, minute, second = "00", zone = ""] =
      RFC_822.exec(text.trim()) ?? [];
    const year = digits.length === 2 ? `${digits < "50" ? 20 : 19}${digits}` : digits;
    const month = `${MONTHS.indexOf(name) + 1}`.padStart(2, "0");
    const clock = `${year}-${month}-${day?.padStart(2, "0")}T${hour}:${minute}:${second}.000Z`;
    const date = new Date(Date.parse(clock) - minutesAhead(zone) * 60_000);
    // A day that does not exist, such as 30 February, would roll over into the next month.
    if (Number.isNaN(date.getTime()) || new Date(clock).toJSON() !== clock) {
      throw new Error("expected a date such as Thu, 29 Feb 2024 12:30:00 GMT");
    }
    return date;
  },
  write: (date: Date): string => date.toUTCString(),
});

const item = x.model("item", {
  title: x.element("title", x.string()),
  published: x.element("pubDate", rfc822).optional(),
  enclosure: x.element(x.model("enclosure", {
    url: x.attribute("url", x.string()),
    bytes: x.attribute("length", x.integer()).optional(),
  })).optional(),
});

export const feed: x.Model<{ minutesToLive?: number; items: Item[] }> = x.model("rss", {
  minutesToLive: x.element("ttl", x.integer(), { wrapper: "channel" }).optional(),
  items: x.elements(item, { wrapper: "channel" }),
});

export default feed;

export function readFeed(xml: x.XmlInput): { items: Item[]; issues: x.XmlIssue[] } {
  const issues: x.XmlIssue[] = [];
  const { items } = x.deserialize(feed, xml, {
    entities,
    empty: "missing",
    recover: true,
    onIssue: (issue) => issues.push(issue),
  });
  return { items, issues };
}

export const SAMPLE = `<rss version="2.0">
  <channel>
    <ttl/>
    <item>
      <title>The caf&eacute; opens&hellip;</title>
      <pubDate>Thu, 29 Feb 2024 07:30:00 EST</pubDate>
      <enclosure url="opening.mp3" length=""/>
    </item>
    <item>
      <title>Apples&nbsp;&mdash; it&rsquo;s time</title>
      <pubDate>last Tuesday</pubDate>
      <enclosure url="apples.mp3" length="52000"/>
    </item>
  </channel>
</rss>`;

if (import.meta.main) {
  const { items, issues } = readFeed(SAMPLE);
  for (const { title, published } of items) {
    console.log(published?.toISOString() ?? "no date", title);
  }
  for (const { line, message } of issues) console.log(`Line ${line}: ${message}`);
}
