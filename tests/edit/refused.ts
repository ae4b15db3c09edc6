import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

/** The one issue for which an action is refused. */
export function refusal(act: () => unknown): x.XmlIssue {
  const { issues }: x.XmlError = assertThrows(act, x.XmlError);
  assertEquals(issues.length, 1, issues.map(({ message }) => message).join("\n"));
  return issues[0];
}
