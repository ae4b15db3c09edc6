import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { plist } from "../../examples/plist.ts";
import { printing, runExample } from "./run_example.ts";

const OUTPUT = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
  <dict>
    <key>name</key>
    <string>Orchard</string>
    <key>tablets</key>
    <true/>
    <key>sizes</key>
    <array>
      <integer>16</integer>
      <real>1.5</real>
    </array>
  </dict>
</plist>
`.replaceAll("  ", "\t");

Deno.test("the plist example writes a plain object, and reads it back", async () => {
  assertEquals(await runExample("plist"), printing(OUTPUT));
  assertEquals(x.deserialize(plist, OUTPUT).value, {
    name: "Orchard",
    tablets: true,
    sizes: [16, 1.5],
  });
});

Deno.test("a dictionary whose keys and values do not take turns is refused", () => {
  for (const content of ["<key>a</key>", "<true/><true/>", "<key>a</key><key>b</key>"]) {
    assertThrows(
      () => x.deserialize(plist, `<plist><dict>${content}</dict></plist>`),
      x.XmlError,
      "expected a",
    );
  }
});
