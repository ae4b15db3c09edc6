// Takes one merge through its steps.

import { styleOf, withLineEndsOf } from "../document/style.ts";
import { XmlError } from "../syntax/error.ts";
import { BrokenLinks } from "./combine/broken_links.ts";
import { type Tree, TreeBuilder } from "./combine/build.ts";
import { Disputes } from "./combine/disputes.ts";
import { Duplicates } from "./combine/duplicates.ts";
import { checkStructure } from "./combine/structure.ts";
import { Wording } from "./combine/wording.ts";
import type { Comparison } from "./comparison.ts";
import { printChecked, type Printed } from "./print/checked.ts";
import { printTree } from "./print/print.ts";
import { withMarkers } from "./print/markers.ts";
import type { Conflict } from "./types.ts";
import { OURS, type Side, THEIRS } from "./version/node.ts";

export class Merger {
  readonly #comparison: Comparison;
  readonly #disputes: Disputes;
  readonly #wording: Wording;
  readonly #duplicates: Duplicates;

  /** The versions have been matched. */
  constructor(comparison: Comparison, preferred: Side | undefined) {
    this.#comparison = comparison;
    this.#disputes = new Disputes(preferred);
    this.#wording = new Wording(comparison);
    this.#duplicates = new Duplicates(comparison, this.#disputes, this.#wording);
  }

  get conflicts(): Conflict[] {
    return this.#disputes.conflicts;
  }

  /** Gives the text, with markers if there are conflicts. */
  run(): string {
    const [comparison, disputes] = [this.#comparison, this.#disputes];
    checkStructure(comparison.matches, disputes, this.#wording);
    let trees = this.#build();
    // No preference settles a broken link: it would have to drop more than the two sides dispute.
    disputes.preferred = undefined;
    const { revision } = disputes;
    const links = new BrokenLinks(comparison, disputes, this.#wording);
    for (const tree of trees) links.check(tree);
    try {
      // Whether a path is right shows only in the text.
      const { hasPaths } = comparison;
      let printed = hasPaths ? trees.map((tree) => printChecked(comparison, tree)) : [];
      printed.forEach(({ misdirected }, i) =>
        misdirected.forEach((one) => links.addPath(trees[i], one))
      );
      if (disputes.revision > revision) [trees, printed] = [this.#build(), []];
      if (!disputes.isUnsettled) {
        return this.#checkedByModel(printed[0] ?? printChecked(comparison, trees[0]));
      }
      this.#addInvalid("their changes cannot both be made", "/");
      const [ours, theirs] = trees.map((tree, i) =>
        printed[i]?.text ??
          (hasPaths ? printChecked(comparison, tree).text : printTree(comparison, tree))
      );
      return ours === theirs ? this.#bothSides() : this.#marked(ours, theirs);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      this.#addInvalid(error.issues[0].message, error.path);
      return this.#bothSides();
    }
  }

  /** A tree for each side, or only one if they would be equal. Disputes only grow, so this ends. */
  #build(): Tree[] {
    const disputes = this.#disputes;
    for (;;) {
      const { revision } = disputes;
      const views: Side[] = disputes.isUnsettled ? [OURS, THEIRS] : [OURS];
      const trees = views.map((view) =>
        new TreeBuilder(view, disputes, this.#wording).build(this.#comparison)
      );
      for (const tree of trees) this.#duplicates.check(tree);
      if (disputes.revision === revision) return trees;
    }
  }

  /** Refuses a result that the model has more to say against than against either side. */
  #checkedByModel({ text, version }: Printed): string {
    const { links, versions: [, ...sides] } = this.#comparison;
    const withoutPlace = (message: string): string => message.replace(/line \d+, column \d+/g, "");
    const known = new Set(
      sides.flatMap((side) => links.issuesOf(side)).map(({ message }) => withoutPlace(message)),
    );
    const issue = links.issuesOf(version).find(({ message }) => !known.has(withoutPlace(message)));
    if (issue) throw new XmlError([issue]);
    return text;
  }

  /** Sees to it that a result with markers has a conflict. */
  #addInvalid(reason: string, path: string): void {
    if (this.conflicts.length > 0) return;
    const [base, ours, theirs] = this.#comparison.versions.map(({ file }) => file.text);
    const message = `Cannot merge the documents: ${reason}`;
    this.conflicts.push({ code: "invalid-result", message, path, base, ours, theirs });
  }

  /** The last resort, which marks all that differs between the sides. */
  #bothSides(): string {
    const [, { file }, theirs] = this.#comparison.versions;
    const text = file.encoding.replaceLacking(
      theirs.file.text,
      (char) => `&#${char.codePointAt(0)};`,
    );
    return this.#marked(file.text, withLineEndsOf(file, text));
  }

  #marked(ours: string, theirs: string): string {
    return withMarkers(ours, theirs, styleOf(this.#comparison.versions[OURS].file).newline);
  }
}
