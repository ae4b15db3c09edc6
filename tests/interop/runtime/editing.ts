// The part of the probe that loads, edits, saves and merges.

import * as x from "@graft/xml";
import { diff, merge } from "@graft/xml/merge";

interface Item {
  id?: string;
  name: string;
  next?: Item;
}

const item: x.Model<Item> = x.model("item", {
  id: x.attribute("id", x.id()).optional(),
  name: x.attribute("name", x.string()),
  next: x.attribute("next", x.ref(() => item)).optional(),
});
const list = x.model("list", { items: x.elements(item) });

function inEncoding(encoding: string, name: string, added: string): string {
  const head = `<?xml version="1.0" encoding="${encoding}"?>`;
  const binary = `${head}<list><item name="${name}"/></list>`;
  const file = x.load(list, Uint8Array.from(binary, (char) => char.charCodeAt(0)));
  file.value.items[0].name += added;
  return String.fromCharCode(...file.saveBytes()).slice(head.length);
}

/** Loads gzip from a request, adds an item, and unpacks what is saved. */
async function packed(): Promise<string> {
  const gzip = new Blob(["<list></list>"]).stream().pipeThrough(new CompressionStream("gzip"));
  const body = await new Response(gzip).arrayBuffer();
  const request = new Request("http://localhost/", { method: "POST", body });
  const file = await x.loadAsync(list, request, { newIds: "referenced" });
  file.value.items.push(x.make(item, { name: "A" }));
  return await new Response(file.saveStream().pipeThrough(new DecompressionStream("gzip"))).text();
}

export async function editing() {
  const { a, b } = x.loadAll(list, {
    a: "<list>\r\n\t<!-- one -->\r\n\t<item id='1' name='A' z='1' />\r\n</list>",
    b: '<list>\n  <item name="B" next="a#1"/>\n</list>',
  });
  const added: Item = { name: "C" };
  b.value.items.push(a.value.items.pop()!);
  a.value.items.push(added);
  const saved = a.save();
  return {
    files: [saved.replace(a.idOf(added)!, "NEW"), b.save()],
    packed: await packed(),
    merged:
      merge('<l><i id="a"/></l>', '<l><i id="a" v="1"/></l>', '<l><i id="b"/><i id="a"/></l>').text,
    changed: diff('<l v="1"/>', '<l v="2"/>').map(({ path }) => path),
    encoded: [inEncoding("windows-1252", "\x93", "€Ω"), inEncoding("Shift_JIS", "\x87\x90", "本é")],
  };
}
