// Finds the IDs and keys that a merged tree has more often than either side.

import { trim } from "../../syntax/characters.ts";
import { quote } from "../../syntax/display.ts";
import { entry, groupBy } from "../../syntax/grouping.ts";
import type { Comparison } from "../comparison.ts";
import { keyOf, valuesOf } from "../match/keys.ts";
import {
  BASE,
  type Match,
  type Node,
  otherSide,
  OURS,
  THEIRS,
  type Value,
} from "../version/node.ts";
import { nodeWith, type Tree } from "./build.ts";
import { type Disputes, PLACE } from "./disputes.ts";
import { lineOf, type Wording } from "./wording.ts";

/** An element of a side, with the values by which it is the same as another. */
type Claim = readonly [holder: Node, values: readonly (Value | undefined)[]];

export class Duplicates {
  readonly #comparison: Comparison;
  readonly #disputes: Disputes;
  readonly #wording: Wording;
  /** The claims to each ID that the sides do not give to the same elements. */
  readonly #ids: Claim[][];

  constructor(comparison: Comparison, disputes: Disputes, wording: Wording) {
    this.#comparison = comparison;
    this.#disputes = disputes;
    this.#wording = wording;
    const targets = new Set<Node | undefined>();
    const [ours, theirs] = ([OURS, THEIRS] as const).map((side) => {
      const other = otherSide(side);
      const { ids, references } = comparison.versions[side];
      for (const { target } of references) targets.add(target);
      const own = ids.filter(({ value, startsAfresh }) =>
        startsAfresh || value.node.match.nodes[other]?.value(value.name)?.hash !== value.hash
      );
      return groupBy(own, ({ scope, value }) => `${scope}\0${trim(value.text)}`);
    });
    this.#ids = [...ours].filter(([token]) => theirs.has(token))
      .map(([token, ids]) => [...ids, ...theirs.get(token)!])
      .filter((ids) =>
        ids.some(({ isAlwaysUnique, holder }) => isAlwaysUnique || targets.has(holder))
      )
      .map((ids) => ids.map(({ holder, value }): Claim => [holder, [value]]));
  }

  check(tree: Tree): void {
    for (const claims of this.#ids) {
      const byPage = groupBy(claims, ([holder]) => {
        const { startsAfresh } = holder.id!;
        let around = startsAfresh && tree.byMatch[holder.match.number]?.parent;
        while (around && !startsAfresh!(around)) around = around.parent;
        return around;
      });
      for (const together of byPage.values()) this.#checkClaims(tree, together, "duplicate-id");
    }
    for (const { match } of tree.nodes) {
      const [base, ours, theirs] = match.nodes;
      if (!ours || !theirs || ours.hash === theirs.hash) continue;
      if (ours.hash !== base?.hash && theirs.hash !== base?.hash) this.#checkChildren(tree, match);
    }
  }

  #checkChildren(tree: Tree, { nodes }: Match): void {
    // Only what a side has added or changed can be the cause.
    const changed = [nodes[OURS]!, nodes[THEIRS]!].map(({ children }) =>
      groupBy(
        children.filter(({ match, hash }) => {
          const base = match.nodes[BASE];
          return base?.hash !== hash || base.parent !== nodes[BASE];
        }),
        ({ tag }) => tag,
      )
    );
    const unchanged = nodes[OURS]!.children.filter(({ match, hash }) =>
      match.nodes.every((node) => node?.hash === hash)
    );
    const siblings = groupBy(unchanged, ({ tag }) => tag);
    for (const [tag, ours] of changed[0]) {
      if (!changed[1].has(tag)) continue;
      const { mayRepeat, unique } = this.#comparison.kinds.of(ours[0]);
      const all = [...ours, ...changed[1].get(tag)!].filter(({ match, parent }) =>
        tree.byMatch[match.number]?.parent?.match === parent!.match
      );
      if (!mayRepeat) this.#checkClaims(tree, all.map((node) => [node, []]), "duplicate-key");
      for (const key of mayRepeat ? unique : []) {
        const claims = new Map<unknown, Claim[]>();
        // A side that adds an old key once more has repeated it itself.
        const old = new Set(siblings.get(tag)?.map((node) => keyOf(node, key)));
        for (const node of all) {
          const token = keyOf(tree.byMatch[node.match.number]!, key);
          if (token === undefined || token !== keyOf(node, key) || old.has(token)) continue;
          entry(claims, token, () => []).push([node, valuesOf(node, key)]);
        }
        for (const alike of claims.values()) this.#checkClaims(tree, alike, "duplicate-key");
      }
    }
  }

  /** It is a conflict if each side has a claim that the other does not make. */
  #checkClaims(tree: Tree, all: readonly Claim[], code: "duplicate-id" | "duplicate-key"): void {
    if (all.length < 2) return;
    const met = all.filter(([{ match }, values]) =>
      tree.byMatch[match.number] && values.every((value) => !value || nodeWith(tree, value))
    );
    const lone = [...groupBy(met, ([{ match }]) => match).values()].filter(({ length }) =>
      length === 1
    ).flat();
    const [[ours, ...ourOthers], [theirs, ...theirOthers]] = ([OURS, THEIRS] as const).map((side) =>
      lone.filter(([holder]) => holder.match.nodes[side] === holder)
    );
    // A side that repeats an ID has that fault already.
    const isOld = code === "duplicate-id" && ourOthers.length + theirOthers.length > 0;
    if (!ours || !theirs || isOld) return;
    const disputes = this.#disputes;
    const { revision } = disputes;
    for (const [{ match }, values] of lone) {
      disputes.add(match, PLACE);
      for (const value of values) {
        if (value) disputes.addValue(value);
      }
    }
    if (disputes.revision === revision) return;
    disputes.report(() => {
      const text = quote(ours[1].flatMap((value) => value ? trim(value.text) : []).join(" "));
      const noun = code === "duplicate-id" ? "ID" : "key";
      const reason = ours[1].length === 0
        ? "each side added one, and there seems to be room for only one"
        : `each side gave the ${noun} ${text} to a different element`;
      const message = `Cannot merge ${this.#wording.nodeInContext(ours[0])}: ${reason} ` +
        `(${lineOf(ours[0])}, ${lineOf(theirs[0])})`;
      return this.#wording.aboutNodes(code, [undefined, ours[0], theirs[0]], message);
    });
  }
}
