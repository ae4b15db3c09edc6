// With one value of a valid document damaged or removed, or one link broken, reading gives exactly
// that issue and all the rest, and `load` saves the same bytes. With `empty`, an emptied value is no
// issue at all.

import * as x from "@graft/xml";
import type { Choices } from "./choices.ts";
import { randomDamaged } from "./documents/damaged.ts";
import { assertEqualGraph } from "./graphs/equality.ts";
import { inChunks, loadUnchanged } from "./reading.ts";
import { gistOf, settle } from "./refusals.ts";
import { Finding, type Note } from "./search.ts";

export async function recovery(choices: Choices, note: Note): Promise<string> {
  const damaged = randomDamaged(choices, note);
  if (typeof damaged === "string") return damaged;
  const { name, xml, expected, graph, object, field } = damaged;
  const { models } = graph;

  const ways: Record<string, (options: x.DeserializeOptions) => unknown> = {
    deserialize: (options) => x.deserialize(models.root, xml, options),
    deserializeAsync: (options) => x.deserializeAsync(models.root, inChunks(xml, 7), options),
    deserializeEach: async (options) =>
      (await Array.fromAsync(x.deserializeEach(models.root, inChunks(xml, 7), options)))[0],
    load: (options) => loadUnchanged(models.root, { xml, options }),
  };
  for (const [way, read] of Object.entries(ways).filter(([way]) => choices.allows(way))) {
    const issues: string[] = [];
    const onIssue = ({ code, path }: x.XmlIssue) => issues.push(`${code} ${path}`);
    const value = await settle(() => read({ ...damaged.options, onIssue }));
    if (value instanceof Finding) throw value;
    if (value instanceof Error) throw new Finding(`${way} threw ${gistOf(value)}`, value.stack);
    if (issues.join() !== expected) {
      throw new Finding(`${way} gave other issues`, `expected ${expected}\nbut got ${issues}`);
    }
    const unread = expected ? { object, field } : undefined;
    assertEqualGraph(graph, value, { isReordered: true, ignoresRest: true, unread });
  }
  return `value ${name}`;
}
