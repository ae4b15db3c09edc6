// A path counts elements, and the saved file has some that the graph does not. So paths are checked
// in the saved text, loaded again.

import { attributeIn } from "../../document/markup.ts";
import { refuse, type SourceFile } from "../../document/source_file.ts";
import { pathLinksOf } from "../../features/paths/declared.ts";
import { ElementTree } from "../../features/paths/element_tree.ts";
import { EmfPaths } from "../../features/paths/emf.ts";
import { followPath } from "../../features/paths/xstream.ts";
import { splitSpaces } from "../../model/codec.ts";
import { quote } from "../../syntax/display.ts";
import type { Baseline } from "../baseline.ts";
import { type Matching, Successors } from "../match/matching.ts";
import { placesIn } from "../record/markers.ts";
import type { Recording } from "../record/recording.ts";
import { errorFor, hostNow, type Unknown, unknownNear } from "./unknown_content.ts";

/** How many references by path lead to each place. */
function pathTargets(recording: Recording): Map<number, number> {
  const counts = new Map<number, number>();
  for (let entry = 0; entry < recording.length; entry++) {
    const value = recording.value(entry);
    if (typeof value !== "string") continue;
    for (const place of placesIn(value)) counts.set(place, (counts.get(place) ?? 0) + 1);
  }
  return counts;
}

/** A path in unknown content. It leads to an object of the baseline, and then on by these steps. */
interface UnknownPath {
  readonly part: Unknown;
  readonly path: string;
  readonly owner: number;
  readonly steps: string;
}

/** A file's elements. For steps by name, each object's has the value of its field `key`. */
function treeOf(baseline: Baseline, file: SourceFile, key: string | undefined): ElementTree {
  const tree = new ElementTree(file.paths, 1);
  tree.update();
  for (let element = 0; key !== undefined && element < file.index.length; element++) {
    const entry = baseline.entryAt({ file, element });
    if (entry === undefined) continue;
    const plan = baseline.recording.plan(entry);
    const tag = plan.attributes.find((slot) => slot.key === key)?.tag;
    const object = { [key]: tag && attributeIn({ file, element }, tag) };
    tree.objects.set(element + 1, { node: element + 1, plan, object });
  }
  return tree;
}

let known: WeakMap<Baseline, UnknownPath[]> | undefined;

/** Those that are spelled as the model's own paths are. */
function unknownPaths(baseline: Baseline): UnknownPath[] {
  let paths = (known ??= new WeakMap()).get(baseline);
  if (paths !== undefined) return paths;
  const { contained } = baseline.root;
  const names = new Set(
    contained.flatMap((plan) => plan.sharing?.byPath ? plan.shared!.ref.localName : []),
  );
  const links = pathLinksOf(baseline.root);
  const key = links.find((link) => link.name)?.name;
  const starts = [...names, ...links.length > 0 ? ["[^:]/[/\\d]"] : []];
  const parts = starts.length > 0 ? unknownNear(baseline, new RegExp(starts.join("|"), "g")) : [];
  const trees = new Map<SourceFile, [ElementTree, EmfPaths]>();
  paths = parts.flatMap((part) => {
    const { source: { file, element }, attribute, text } = part;
    const isRelative = !!attribute && names.has(attribute.localName);
    const words = splitSpaces(text).filter((word) => links.length > 0 && /^#?\/[/\d]/.test(word));
    return (isRelative ? [text] : words).flatMap((path) => {
      if (!trees.has(file)) {
        const tree = treeOf(baseline, file, key);
        trees.set(file, [tree, new EmfPaths(tree, key)]);
      }
      const [tree, emf] = trees.get(file)!;
      let node = isRelative
        ? followPath(tree, element + 1, path)
        : emf.follow(path.replace(/^#/, ""));
      for (let steps = ""; typeof node === "number" && node > 0; node = tree.parentOf(node)) {
        const owner = baseline.entryAt({ file, element: node - 1 });
        if (owner !== undefined) return { part, path, owner, steps };
        steps += tree.stepTo(node);
      }
      return [];
    });
  });
  known.set(baseline, paths);
  return paths;
}

/** The place of each object's element among all objects. */
function ordinalsIn(recording: Recording): Map<number, number> {
  const ordinals = new Map<number, number>();
  recording.forEachObject((_, element) => ordinals.set(element, ordinals.size));
  return ordinals;
}

/** Refuses a save after which a path in unknown content would lead to another element, or to none. */
function checkUnknownPaths(matching: Matching, read: Baseline | undefined): void {
  const { now, origins: { baseline } } = matching;
  const successors = new Successors(matching);
  const [before, after] = [now, read?.recording ?? now].map(ordinalsIn);
  const found = new Map<string, number>();
  for (const { path, owner, steps } of read ? unknownPaths(read) : []) {
    const key = `${after.get(owner)} ${steps} ${path}`;
    found.set(key, (found.get(key) ?? 0) + 1);
  }
  const broken = unknownPaths(baseline).filter(({ part, path, owner, steps }) => {
    const key = `${before.get(successors.of(owner))} ${steps} ${path}`;
    return hostNow(part, now, successors) >= 0 &&
      found.set(key, (found.get(key) ?? 0) - 1).get(key)! < 0;
  });
  if (broken.length === 0) return;
  const reason = 'which the model does not name; model it as a reference, or give outside: "keep"';
  throw errorFor(
    broken.map((
      { part, path },
    ) => [part, `Cannot move or remove the target of the path ${quote(path)}, ${reason}`]),
    "dangling-reference",
  );
}

/** Refuses a save whose paths or shared objects would be read wrongly. `file` is one that has changed. */
export function checkOrder(
  matching: Matching,
  file: SourceFile,
  readBack: () => Baseline | undefined,
): void {
  const { now, origins: { baseline } } = matching;
  const targets = now.markers.hasNotes ? pathTargets(now) : new Map<number, number>();
  const hasUnknown = baseline.options.outside !== "keep" && unknownPaths(baseline).length > 0;
  if (targets.size === 0 && !now.hasEagerReference && !hasUnknown) return;
  const read = readBack();
  const root = { file, element: 0 };
  const isEarly = now.hasEagerReference
    ? !read || read.sources.missedByHooks > baseline.sources.missedByHooks
    : targets.size > 0 && baseline.shared.forwardCount === 0 && read &&
      read.shared.forwardCount > 0;
  if (isEarly) {
    const message = "Cannot save a reference that would stand before its shared object, which " +
      "its reader needs at once; give the model's fields the order of the file";
    refuse(root, message);
  }
  const found = read && pathTargets(read.recording);
  for (const [place, count] of targets) {
    if ((found?.get(place) ?? 0) >= count) continue;
    const message = `Cannot write a path to ${quote(now.markers.pathOf(place))}: it would lead ` +
      "elsewhere, since an element that gave no value has the name of one of its steps; remove " +
      "that from the file";
    refuse(root, message);
  }
  if (hasUnknown) checkUnknownPaths(matching, read);
}
