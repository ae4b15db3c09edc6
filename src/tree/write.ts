import { Bindings } from "../syntax/bindings.ts";
import { describe, quote } from "../syntax/display.ts";
import { Emitter } from "../syntax/print/emitter.ts";
import { declaredBy, splitName } from "../syntax/namespace.ts";
import { hasText, isBlank, withoutLayout, type XmlElement, type XmlNode } from "./nodes.ts";
import { inheritingNames, Origin } from "./origin.ts";
import { enterScope } from "./scope.ts";

function undeclared(emitter: Emitter, raw: string): never {
  emitter.fail("namespace", `Cannot write ${quote(raw)}: its prefix is not declared`);
}

/** Writes all but the namespace declarations. A prefix means what `scope` says. */
export function writeAttributes(
  emitter: Emitter,
  attributes: Readonly<Record<string, string>>,
  scope: Bindings,
): void {
  for (const [raw, value] of Object.entries(attributes)) {
    if (declaredBy(raw) !== undefined) continue;
    if (typeof value !== "string") {
      emitter.fail("invalid-value", `Cannot write ${describe(value)}: give a string`, `@${raw}`);
    }
    const [prefix, local] = splitName(raw);
    const uri = prefix &&
      (scope.lookup(prefix) ?? emitter.prefixes.bindings.lookup(prefix) ??
        undeclared(emitter, raw));
    emitter.checkedAttribute(emitter.tag(uri, local, prefix || undefined, true), value);
  }
}

function writeStartTag(emitter: Emitter, element: XmlElement, scope: Bindings): void {
  const { height } = scope;
  const { raw, local, prefix = "" } = element.name;
  const inTree = enterScope(scope, element);
  const inherits = inheritingNames.has(element.name) && element.attributes.xmlns === undefined;
  const uri = (inherits ? undefined : inTree) ?? emitter.prefixes.bindings.lookup(prefix) ??
    emitter.rootNamespaces.find(([given]) => given === prefix)?.[1] ??
    undeclared(emitter, raw);
  const declared = scope.height > height ? scope.since(height) : undefined;
  emitter.start(emitter.tag(uri, local, prefix, false), declared);
  writeAttributes(emitter, element.attributes, scope);
}

/** Writes a node and all inside it. With `relayout`, white space between children is replaced. */
export function writeNode(emitter: Emitter, top: XmlNode, relayout = false): void {
  const scope = new Bindings();
  const stack: { element: XmlElement; nodes: readonly XmlNode[]; next: number; height: number }[] =
    [];
  const open = new Set<XmlElement>();
  /** The height of the stack at the outermost element whose white space matters. */
  let verbatimFrom = relayout ? Infinity : -1;
  for (let node = top;;) {
    if (node?.type === "element") {
      if (open.has(node)) emitter.fail("cycle", "Cannot write an element inside itself");
      open.add(node);
      const { height } = scope;
      const outer = Origin.scopeOf(node);
      const parent = stack.at(-1)?.element;
      const isMoved = outer && !open.has(outer.declarer) &&
        outer !== (parent && Origin.scopeOf(parent));
      writeStartTag(emitter, isMoved ? outer.withUsed(node, scope) : node, scope);
      let nodes = node.children;
      if (hasText(nodes) || nodes.every(isBlank) || node.attributes["xml:space"] === "preserve") {
        verbatimFrom = Math.min(verbatimFrom, stack.length);
      }
      if (stack.length < verbatimFrom) nodes = withoutLayout(nodes);
      else if (nodes.some((child) => child.type === "text" || child.type === "cdata")) {
        emitter.keepVerbatim();
      }
      stack.push({ element: node, nodes, next: 0, height });
    } else if (typeof node?.text !== "string") {
      emitter.fail("invalid-value", `Cannot write ${describe(node)}: it is not a tree's node`);
    } else if (node.instruction) {
      emitter.instruction(node.instruction.target, node.instruction.data);
    } else if (node.type === "comment") emitter.comment(node.text);
    else if (node.type === "cdata") emitter.cdata(node.text);
    else emitter.text(node.text);

    let frame = stack.at(-1);
    for (; frame && frame.next === frame.nodes.length; frame = stack.at(-1)) {
      emitter.end();
      scope.unwind(frame.height);
      open.delete(stack.pop()!.element);
      if (verbatimFrom === stack.length) verbatimFrom = Infinity;
    }
    if (frame === undefined) return;
    node = frame.nodes[frame.next++];
  }
}

/** The markup of one node, and all inside it. */
export function markupOfNode(node: XmlNode): string {
  const emitter = new Emitter({}, false);
  writeNode(emitter, node);
  return emitter.takeLast();
}
