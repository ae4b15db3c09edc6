// Turns two related SQLite tables into nested XML, and reads it back with each user's role linked.

import { DatabaseSync } from "node:sqlite";
import * as x from "@graft/xml";

export interface User {
  id: number;
  name: string;
  chat: string | null;
  role?: Role;
}

export interface Role {
  id: number;
  name: string;
  description: string;
  users: User[];
}

const acc = x.namespace("urn:example:accounts", "acc");
const usr = x.namespace("urn:example:users", "usr");
const chat = x.namespace("urn:example:chat", "chat");

const user: x.Model<User> = x.model(usr("User"), {
  id: x.attribute("Id", x.id(x.integer())),
  name: x.element("Name", x.string()),
  chat: x.element(chat("Handle"), x.string()).nullable(),
  role: x.parent(() => role),
});

const role: x.Model<Role> = x.model(acc("Role"), {
  id: x.attribute("Id", x.id(x.integer())),
  name: x.element("Name", x.string()),
  description: x.element("Description", x.string(), { cdata: true }),
  users: x.elements(user, { wrapper: "Users" }),
});

export const accounts: x.Model<{ roles: Role[] }> = x.model(acc("Accounts"), {
  roles: x.elements(role),
});

export default accounts;

export function createDatabase(): DatabaseSync {
  const db = new DatabaseSync(":memory:");
  db.exec(`
    CREATE TABLE roles (id INTEGER PRIMARY KEY, name TEXT NOT NULL, description TEXT NOT NULL);
    CREATE TABLE users (
      id INTEGER PRIMARY KEY, name TEXT NOT NULL, chat TEXT, role INTEGER NOT NULL REFERENCES roles
    );
  `);
  return db;
}

export function exportAccounts(db: DatabaseSync): string {
  const usersOf = db.prepare("SELECT id, name, chat FROM users WHERE role = ? ORDER BY id");
  const roles = db.prepare("SELECT * FROM roles ORDER BY id").all()
    .map((row) => ({ ...row, users: usersOf.all(row.id) }));
  // Rows have no static type, but each value is checked as it is written.
  return x.serialize(accounts, { roles: roles as unknown as Role[] }, { indent: 2 });
}

export function importAccounts(db: DatabaseSync, roles: Role[]): void {
  const addRole = db.prepare("INSERT INTO roles VALUES (?, ?, ?)");
  const addUser = db.prepare("INSERT INTO users VALUES (?, ?, ?, ?)");
  for (const { id, name, description, users } of roles) {
    addRole.run(id, name, description);
    for (const user of users) addUser.run(user.id, user.name, user.chat, id);
  }
}

if (import.meta.main) {
  const db = createDatabase();
  db.exec(`
    INSERT INTO roles VALUES (1, 'Admin', 'May edit <all> & sundry'), (2, 'Sales', 'Sells');
    INSERT INTO users VALUES (1, 'Ines', 'ines', 1), (2, 'Joel', NULL, 2);
  `);
  const xml = exportAccounts(db);
  console.log(xml);
  for (const user of x.deserialize(accounts, xml).roles.flatMap((role) => role.users)) {
    console.log(`${user.name} is in ${user.role?.name}`);
  }
}
