import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

/** Checks a value's JSON text, and gives what is read back from it. */
export function through<T>(model: x.ModelRef<T>, value: NoInfer<T>, expected: unknown): T {
  const data = x.toJson(model, value as never);
  assertEquals(data, expected);
  const text = JSON.stringify(data);
  assertEquals(text, JSON.stringify(expected));
  return x.fromJson(model, JSON.parse(text), { unknown: "error" });
}

/** Each issue that the call throws, as its code, path and message. */
export function issuesOf(call: () => unknown): string[] {
  return assertThrows(call, x.XmlError).issues.map(show);
}

export function show({ code, path, message }: x.XmlIssue): string {
  return `${code} ${path} ${message}`;
}
