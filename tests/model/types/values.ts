// The types of values and fields that have options.

import * as x from "@graft/xml";
import { same } from "./same.ts";

enum Size {
  Small = "S",
  Large = "L",
}
enum Level {
  Low,
  High,
}
const tag = x.model("tag", { id: x.attribute("id", x.id()) });
const all = x.model("all", {
  size: x.attribute("size", x.enumeration(Size)).default(Size.Small),
  level: x.attribute("level", x.enumeration(Level)),
  code: x.attribute("code", x.enumeration({ One: 1, Two: "2" })),
  link: x.attribute("link", x.ref(tag, { orText: true, none: "" })),
  path: x.attribute("path", x.pathRef(tag, { orText: true })),
  html: x.innerXml(),
  counts: x.record(x.integer(), { wrapper: "counts" }).nullable().optional(),
  byId: x.elements(tag).optional().convert({
    read: (tags) => new Map(tags.map((tag) => [tag.id, tag])),
    write: (map) => [...map.values()],
  }),
  url: x.attribute("url", x.string()).convert({
    read: (text) => new URL(text),
    write: (url) => url.href,
  }),
});
type Tag = { id: string };
same<x.Infer<typeof all>, {
  size: Size.Small | Size.Large;
  level: Level.Low | Level.High;
  code: 1 | "2";
  link?: Tag | string | undefined;
  path: Tag | string;
  html: string;
  counts?: Record<string, number | null> | undefined;
  byId?: Map<string, Tag> | undefined;
  url: URL;
}>(true);

// @ts-expect-error `write` must give the field's own type.
x.text(x.integer()).convert({ read: (n) => `${n}`, write: (text) => text });
