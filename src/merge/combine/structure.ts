// Finds the changes to elements as wholes that cannot both be made.

import { isBlank } from "../../document/markup.ts";
import {
  areSameNodes,
  BASE,
  haveSameValues,
  type Match,
  nameOf,
  type Node,
  otherSide,
  OURS,
  type Side,
  TEXT,
  textsIn,
  THEIRS,
  type Value,
} from "../version/node.ts";
import { type Disputes, ORDER, PLACE, VALUES } from "./disputes.ts";
import { lineOf, sideOf, type Wording } from "./wording.ts";

export function hasMoved(base: Node, node: Node): boolean {
  return base.parent?.match !== node.parent?.match;
}

/** Whether the other side has changed any of what the `remover` took away with a node. */
function isEdited(top: Node, remover: Side): boolean {
  for (const pending = [top]; pending.length > 0;) {
    const base = pending.pop()!;
    const kept = base.match.nodes[otherSide(remover)]!;
    if (kept.hash === base.hash) continue;
    // What the remover moved out first is merged where it is now.
    const isLost = ({ match: { nodes } }: Node): boolean =>
      !nodes[remover] || nodes[BASE]?.parent !== base;
    const [before, after] = [base.children.filter(isLost), kept.children.filter(isLost)];
    const isSame = base.tag === kept.tag && areSameNodes(before, after) &&
      before.every(({ tail }, i) => tail?.hash === after[i].tail?.hash) &&
      haveSameValues(base, kept);
    if (!isSame) return true;
    for (const child of before) pending.push(child);
  }
  return false;
}

/** Whether two versions have the same words, each after the same child. */
function haveSameWords(a: Node, b: Node): boolean {
  const [one, other] = [a, b].map((node) =>
    textsIn(node)
      .filter((value): value is Value => !!value && !isBlank(value.text))
  );
  return one.length === other.length &&
    one.every(({ hash, node }, i) => hash === other[i].hash && node.match === other[i].node.match);
}

/** Words and the elements among them make sense only together, so one side at most may rearrange them. */
function areTextsAtOdds(base: Node, ours: Node, theirs: Node): boolean {
  const keepsWords = [ours, theirs].map((side) => haveSameWords(base, side));
  const keepsChildren = [ours, theirs].map((side) => areSameNodes(base.children, side.children));
  return keepsWords.includes(false) && !areSameNodes(ours.children, theirs.children) &&
    [0, 1].every((i) => !keepsWords[i] || !keepsChildren[i]);
}

class Structure {
  readonly #disputes: Disputes;
  readonly #wording: Wording;

  constructor(disputes: Disputes, wording: Wording) {
    this.#disputes = disputes;
    this.#wording = wording;
  }

  check(match: Match): void {
    const [base, ours, theirs] = match.nodes;
    if (this.#disputes.winner(match, VALUES, OURS)) return;
    if (base && ours && theirs) this.#checkKept(match, base, ours, theirs);
    else if (base && (ours || theirs)) this.#checkRemoved(match, ours ? THEIRS : OURS);
    else if (ours && theirs && match.doubts) {
      this.#disputes.add(match, PLACE);
      this.#disputes.add(ours.parent!.match, ORDER);
      this.#report("different-moves", match, "both sides added it, at different places");
    }
  }

  #checkKept(match: Match, base: Node, ours: Node, theirs: Node): void {
    if (hasMoved(base, ours) && hasMoved(base, theirs) && hasMoved(ours, theirs)) {
      this.#addPlace(match);
      this.#report("different-moves", match, "the sides moved it into different elements");
    }
    const doubted = ([OURS, THEIRS] as const).find((side) => {
      const other = match.nodes[otherSide(side)]!;
      return match.doubts & side &&
        (other.hash !== base.hash && ours.hash !== theirs.hash ||
          hasMoved(base, other) && hasMoved(ours, theirs));
    });
    if (doubted) {
      this.#disputes.addWhole(match);
      const node = match.nodes[doubted]!;
      const action = node.hash === base.hash ? "moved" : "replaced";
      const reason = match.doubts === (OURS | THEIRS)
        ? "the sides changed it differently"
        : `${sideOf(node)} may have ${action} it, and the other side changed it`;
      return this.#report("different-values", match, reason);
    }
    if (ours.hash === base.hash || theirs.hash === base.hash) return;
    if (!areTextsAtOdds(base, ours, theirs)) return;
    this.#disputes.addContent(match);
    this.#report("different-values", match, "both sides changed its text or the elements in that");
  }

  #checkRemoved(match: Match, remover: Side): void {
    const [base, kept] = [match.nodes[BASE]!, match.nodes[otherSide(remover)]!];
    const isMoved = hasMoved(base, kept);
    if (!isMoved && !(base.parent!.match.nodes[remover] && isEdited(base, remover))) return;
    if (match.isRenumbered) this.#disputes.addWhole(match);
    this.#addPlace(match);
    this.#disputes.report(() => {
      const message = `Cannot merge ${this.#wording.nodeInContext(kept)}: ` +
        `${nameOf(remover)} removed it (${lineOf(base)}), and ` +
        `${sideOf(kept)} ${isMoved ? "moved" : "changed"} it (${lineOf(kept)})`;
      return this.#wording.aboutNodes("edit-of-removed", match.nodes, message);
    });
  }

  /** The text around an element goes with the choice of its place. */
  #addPlace(match: Match): void {
    this.#disputes.add(match, PLACE);
    for (const parent of match.nodes.map((node) => node?.parent)) {
      const isDone = !parent || this.#disputes.winner(parent.match, ORDER, OURS);
      if (!isDone && (parent.value(TEXT) || match.nodes.some((node) => node?.tail))) {
        this.#disputes.addContent(parent.match);
      }
    }
  }

  #report(code: "different-moves" | "different-values", match: Match, reason: string): void {
    this.#disputes.report(() => this.#wording.aboutBoth(code, match, reason));
  }
}

export function checkStructure(
  matches: readonly Match[],
  disputes: Disputes,
  wording: Wording,
): void {
  const structure = new Structure(disputes, wording);
  for (const match of matches) structure.check(match);
}
