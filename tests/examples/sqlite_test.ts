import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { accounts, createDatabase, exportAccounts, importAccounts } from "../../examples/sqlite.ts";
import { printing, runExample } from "./run_example.ts";

const OUTPUT = `<?xml version="1.0" encoding="UTF-8"?>
<acc:Accounts xmlns:acc="urn:example:accounts" xmlns:usr="urn:example:users" xmlns:chat="urn:example:chat" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <acc:Role Id="1">
    <acc:Name>Admin</acc:Name>
    <acc:Description><![CDATA[May edit <all> & sundry]]></acc:Description>
    <acc:Users>
      <usr:User Id="1">
        <usr:Name>Ines</usr:Name>
        <chat:Handle>ines</chat:Handle>
      </usr:User>
    </acc:Users>
  </acc:Role>
  <acc:Role Id="2">
    <acc:Name>Sales</acc:Name>
    <acc:Description><![CDATA[Sells]]></acc:Description>
    <acc:Users>
      <usr:User Id="2">
        <usr:Name>Joel</usr:Name>
        <chat:Handle xsi:nil="true"/>
      </usr:User>
    </acc:Users>
  </acc:Role>
</acc:Accounts>
Ines is in Admin
Joel is in Sales
`;

Deno.test("the SQLite example prints nested XML with prefixes and CDATA", async () => {
  assertEquals(await runExample("sqlite"), printing(OUTPUT));
});

Deno.test("rows come back into a second database unchanged, each user linked to its role", () => {
  using source = createDatabase();
  source.exec(`
    INSERT INTO roles VALUES (1, ' 007 ', 'a]]>b' || char(13, 10) || '&amp;'), (2, 'Empty', '');
    INSERT INTO users VALUES (1, 'Béla', '', 1), (2, '<Joel>', NULL, 1);
  `);
  const { roles } = x.deserialize(accounts, exportAccounts(source));
  assertEquals(roles.map(({ users }) => users.length), [2, 0]);
  for (const user of roles[0].users) assertStrictEquals(user.role, roles[0]);

  using copy = createDatabase();
  importAccounts(copy, roles);
  for (const query of ["SELECT * FROM roles", "SELECT * FROM users"]) {
    assertEquals(copy.prepare(query).all(), source.prepare(query).all());
  }
});

Deno.test("a column of the wrong type is refused with its path", () => {
  using db = createDatabase();
  db.exec("INSERT INTO roles VALUES (1, x'00', '')");
  const error: x.XmlError = assertThrows(() => exportAccounts(db), x.XmlError);
  assertEquals([error.code, error.path], ["invalid-value", "/acc:Accounts/acc:Role/acc:Name"]);
});
