import { check, message } from "./message.ts";

const lines = Array.from(
  { length: 16 },
  (_, count) => ({ count, item: `Tea & biscuits no. ${count}` }),
);
check(JSON.parse(JSON.stringify({ id: "o1", lines })), message);
