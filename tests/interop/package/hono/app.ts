// A Hono app that takes a team as JSON, and answers with its XML.

import * as x from "@graft/xml";
import { jsonSchema } from "@graft/xml/schema";
import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";

const user = x.model("user", {
  id: x.attribute("id", x.id(x.integer())),
  mail: x.attribute("mail", x.string()).optional(),
  phone: x.attribute("phone", x.string()).optional(),
  get team() {
    return x.parent(team);
  },
}, { choices: [x.choice("mail", "phone")] });
const team = x.model("team", { lead: x.attribute("lead", x.ref(user)), users: x.elements(user) });

export const app = new Hono()
  .get("/schema", (c) => c.json(jsonSchema(team)))
  .post("/teams", sValidator("json", x.standardSchema(team)), (c) => {
    const value = c.req.valid("json");
    // @ts-expect-error The value has the model's type.
    value.lead.id satisfies string;
    return c.json({
      isLinked: value.lead === value.users[0] && value.lead.team === value,
      xml: x.serialize(team, value, { declaration: false }),
    });
  });
