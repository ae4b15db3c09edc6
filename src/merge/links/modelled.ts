// The IDs and links of versions, as a model reads them.

import { pathLinksOf } from "../../features/paths/declared.ts";
import { ElementTree } from "../../features/paths/element_tree.ts";
import { EmfPaths } from "../../features/paths/emf.ts";
import { pathBetween } from "../../features/paths/xstream.ts";
import { IndexingTokenizer } from "../../document/indexing_tokenizer.ts";
import type { Link } from "../../identity/link.ts";
import { type Registry, ROW_SIZE } from "../../identity/registry.ts";
import type { LinkParts } from "../../model/codec.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import { ATTRIBUTE, type Content, type Slot } from "../../plan/slot.ts";
import { Binder } from "../../read/binder.ts";
import { beginRoot } from "../../read/document.ts";
import { trim } from "../../syntax/characters.ts";
import type { XmlIssue } from "../../syntax/error.ts";
import { entry } from "../../syntax/grouping.ts";
import { supplyWhole } from "../../syntax/input/input.ts";
import type { ParseOptions } from "../../syntax/options.ts";
import { NONE } from "../../syntax/parse/tokenizer.ts";
import { elementAround, writtenAttribute } from "../version/locations.ts";
import { type Node, type Reference, TEXT, type Value, type Version } from "../version/node.ts";
import { addPath, type LinkSource } from "./link_source.ts";

/** What reading one version showed. An element's node in the tree is its number plus one. */
interface Reading {
  readonly tree: ElementTree;
  readonly issues: XmlIssue[];
  /** By the property that names steps. */
  readonly emfPaths: Map<string | undefined, EmfPaths>;
}

/** The value that a link was read from. */
function valueWith(node: Node, { attribute }: Link): Value | undefined {
  if (attribute === undefined) return node.value(TEXT);
  return node.values.find((value) => writtenAttribute(value)?.name === attribute);
}

/** The value that an ID was read from: that of the model's field, or else any that spells it. */
function valueOfId(holder: Node, slot: Slot | undefined, id: string): Value | undefined {
  const isNamed = ({ localName, namespace }: Value["name"]): boolean =>
    localName === slot?.tag?.localName && namespace === slot.tag.namespace;
  const declared = slot?.kind === ATTRIBUTE
    ? holder.values.find(({ name }) => isNamed(name))
    : holder.children.find(({ tag }) => isNamed(tag))?.values.at(-1);
  const spells = ({ text }: Value): boolean => trim(text) === id;
  return declared ?? holder.values.find(spells) ??
    holder.children.flatMap(({ values }) => values).find(spells);
}

export class ModelledLinks implements LinkSource {
  readonly #root: PlanSet;
  readonly #pathLinks: readonly LinkParts[];
  readonly #options: ParseOptions;
  readonly #readings = new Map<Version, Reading>();
  readonly #scopes = new Map<Plan, string>();
  readonly #links = new Map<Reference, Link>();

  constructor(root: PlanSet, options: ParseOptions) {
    this.#root = root;
    this.#pathLinks = pathLinksOf(root);
    this.#options = options;
  }

  link(versions: readonly Version[]): void {
    for (const version of versions) this.#read(version);
  }

  linkPaths(merged: Version): void {
    this.#read(merged);
  }

  issuesOf(version: Version): readonly XmlIssue[] {
    return this.#read(version).issues;
  }

  isInList(node: Node): boolean | undefined {
    const { tree } = this.#read(node.version);
    const wrappers: Node[] = [node];
    let content: Content | undefined;
    for (let at = elementAround(node); at && !content; at = elementAround(at)) {
      content = tree.objects.get(at.element!.index + 1)?.plan.content;
      if (!content) wrappers.push(at);
    }
    let slot: Slot | undefined;
    for (const { tag } of wrappers.reverse()) {
      slot = content?.children.get(tag.localName, tag.namespace)?.slot;
      content = slot?.content;
    }
    return slot?.isList;
  }

  spell(reference: Reference, target: Node): string | undefined {
    const { tree, emfPaths } = this.#read(target.version);
    const { finder, node, id } = this.#links.get(reference)!;
    const to = target.element!.index + 1;
    const emf = this.#pathLinks.find(({ byPath }) => byPath === finder);
    if (emf) return entry(emfPaths, emf.name, () => new EmfPaths(tree, emf.name)).pathOf(to);
    return id.startsWith("/") ? target.version.file.paths.path(to) : pathBetween(tree, node, to);
  }

  /** A side may have faults of its own, so reading goes on past them. */
  #read(version: Version): Reading {
    if (this.#readings.has(version)) return this.#readings.get(version)!;
    const { file, elements } = version;
    const tree = new ElementTree(file.paths, 1);
    tree.update();
    const reading: Reading = { tree, issues: [], emfPaths: new Map() };
    const limits = { ...this.#options.limits, issues: Infinity };
    const onIssue = (issue: XmlIssue): unknown => reading.issues.push(issue);
    const options = { ...this.#options, limits, recover: true, onIssue };
    const tokens = new IndexingTokenizer(options);
    tokens.fileName = file.name;
    supplyWhole(tokens, file.text);
    const binder = new Binder(tokens, this.#root, options);
    const { linker, registry } = binder.session;
    const targets = new Map<Link, Node | undefined>();
    linker.onFollow = (link, index) =>
      targets.set(link, index < 0 ? undefined : elements[registry.siteAt(index).node - 1]);
    linker.afterReferences(() => this.#takeObjects(version, tree, registry));
    beginRoot(binder);
    binder.run(0);
    while (tokens.next() !== NONE);
    binder.finish();
    for (const [link, target] of targets) {
      const value = valueWith(elements[link.node - 1], link);
      if (value === undefined) continue;
      const reference = { value, id: link.id, target };
      this.#links.set(reference, link);
      if (link.finder) addPath(value, reference);
      else version.references.push(reference);
    }
    return entry(this.#readings, version, () => reading);
  }

  #takeObjects(version: Version, tree: ElementTree, registry: Registry): void {
    registry.forEach((object, plan, index) => {
      const { node } = registry.siteAt(index);
      tree.objects.set(node, { node, plan, object });
    });
    for (let row = 0; row < registry.ids.end; row += ROW_SIZE) {
      const [text, index] = [registry.ids.keyAt(row), registry.ids.valueAt(row)];
      const plan = registry.planAt(index);
      const holder = version.elements[registry.siteAt(index).node - 1];
      const value = text === undefined ? undefined : valueOfId(holder, plan.id, text);
      if (value === undefined) continue;
      const space = entry(this.#scopes, plan.scope, () => `${this.#scopes.size}`);
      const scope = `${space} ${value.name.localName}`;
      const owners = plan.idScope && prepareTarget(plan.idScope);
      const startsAfresh = owners && (({ element, version }: Node): boolean => {
        const placed = element && this.#read(version).tree.objects.get(element.index + 1);
        return !!placed && owners.includes(placed.plan);
      });
      const id = { value, holder, scope, isAlwaysUnique: true, startsAfresh };
      holder.id ??= id;
      version.ids.push(id);
    }
  }
}
