// Random documents with IDs, links, keys and look-alikes, and edits to them. Each node has a serial
// number that no document shows, so a test knows which node an edit was for.

import type { Choices } from "../law/choices.ts";

export interface Item {
  readonly serial: number;
  /** `!` for a comment. */
  readonly name: string;
  attributes: Record<string, string>;
  text?: string;
  children: Item[];
}

/** Makes items, and values that occur nowhere else. */
export class Maker {
  #count: number;
  readonly #mark: string;

  constructor(mark: string, firstSerial: number) {
    [this.#mark, this.#count] = [mark, firstSerial];
  }

  word(): string {
    return `${this.#mark}${this.#count++}z`;
  }

  item(name: string, attributes = {}, content: string | Item[] = []): Item {
    const [text, children] = typeof content === "string" ? [content, []] : [undefined, content];
    return { serial: this.#count++, name, attributes, text, children };
  }

  /** What may be added to a parent of this name. */
  childFor(parent: string, choices: Choices, depth = 0): Item {
    if (choices.uses("comments", 10)) return this.item("!", {}, this.word());
    if (parent === "strings") return this.item("string", { name: this.word() }, this.word());
    if (parent === "steps") return this.item("step", {}, choices.pick(["wait", "go", this.word()]));
    if (parent === "dependencies") {
      return this.item("dependency", {}, [
        this.item("groupId", {}, choices.pick(["org.a", "org.b"])),
        this.item("artifactId", {}, this.word()),
        this.item("version", {}, choices.pick(["1.0", "2.0"])),
      ]);
    }
    const children = depth > 1 ? [] : this.#some("member", choices, 2, 35, depth + 1);
    return this.item(
      "member",
      { id: this.word(), "n:born": choices.pick(["1950", "1980"]) },
      children,
    );
  }

  document(choices: Choices): Item {
    const lists = ["members", "strings", "dependencies", "steps"]
      .map((name) => this.item(name, {}, this.#some(name, choices.branch(name), 6, 65, 0)));
    const root = this.item("family", { title: "T" }, lists);
    const members = itemsIn(root).filter(({ name }) => name === "member");
    members.forEach((member, i) => {
      const one = choices.branch(`link${i}`);
      if (one.chance(35)) member.attributes.spouseRef = one.pick(members).attributes.id;
    });
    return root;
  }

  #some(parent: string, choices: Choices, most: number, percent: number, depth: number): Item[] {
    return choices.some("child", most, percent).map(([one]) => this.childFor(parent, one, depth));
  }
}

export function itemsIn(top: Item): Item[] {
  return [top, ...top.children.flatMap(itemsIn)];
}

/** It can be made on any version that still has the items that it `needs`. */
export interface Edit {
  readonly name: string;
  /** The items that it changes, or relies on. A `#` stands for the children's order. */
  readonly needs: readonly (number | string)[];
  /** Whether the items that it is about have an ID or a key that it leaves alone. */
  readonly isPlain: boolean;
  apply(root: Item): void;
}

function parentOf(root: Item, { serial }: Item): Item {
  return itemsIn(root).find(({ children }) => children.some((child) => child.serial === serial))!;
}

/** A side that takes an ID away mends its own links to it. */
function redirect(root: Item, ids: readonly string[], to?: string): void {
  for (const { attributes } of itemsIn(root)) {
    if (!ids.includes(attributes.spouseRef)) continue;
    if (to) attributes.spouseRef = to;
    else delete attributes.spouseRef;
  }
}

export function randomEdit(root: Item, maker: Maker, choices: Choices): Edit | undefined {
  const all = itemsIn(root);
  const named = (...names: string[]) => all.filter(({ name }) => names.includes(name));
  const find = (top: Item, { serial }: Item) => itemsIn(top).find((one) => one.serial === serial)!;
  const take = (top: Item, item: Item) => {
    const parent = parentOf(top, item);
    return parent.children.splice(parent.children.indexOf(find(top, item)), 1)[0];
  };
  const put = (top: Item, parent: Item, item: Item, before: Item | undefined) => {
    const { children } = find(top, parent);
    const at = children.findIndex(({ serial }) => serial === before?.serial);
    children.splice(at < 0 ? children.length : at, 0, item);
  };
  const kind = choices.pick([
    "set",
    "add",
    "add",
    "text",
    "remove",
    "link",
    "move",
    "reorder",
    "rename",
  ]);
  const item = choices.pick(
    kind === "add"
      ? named("members", "member", "strings", "dependencies", "steps")
      : kind === "set"
      ? named("family", "member", "string", "step")
      : kind === "text"
      ? named("string", "version", "step", "!")
      : kind === "remove" || kind === "reorder"
      ? named("member", "string", "dependency", "step", "!")
      : named("member"),
  );
  if (item === undefined) return undefined;
  const word = maker.word();
  const edit = (needs: Edit["needs"], apply: Edit["apply"], isPlain = true): Edit => ({
    name: `${kind} ${item.name} ${item.attributes.id ?? item.attributes.name ?? item.text ?? ""}`,
    needs,
    isPlain: isPlain && !["step", "steps", "!"].includes(item.name),
    apply,
  });
  const { serial } = item;
  const inside = itemsIn(item);
  const ids = inside.flatMap(({ attributes }) => attributes.id ?? []);
  const linking = all.filter(({ attributes }) => ids.includes(attributes.spouseRef));
  switch (kind) {
    case "set": {
      const name = choices.pick(["note", "n:born"]);
      return edit([serial], (top) => find(top, item).attributes[name] = word);
    }
    case "text":
      return edit([serial], (top) => find(top, item).text = word);
    case "link": {
      const target = choices.pick(named("member"));
      return edit(
        [serial, target.serial],
        (top) => find(top, item).attributes.spouseRef = target.attributes.id,
      );
    }
    case "rename": {
      // Both sides may well think of the same new ID.
      const id = choices.chance(30) && !all.some(({ attributes }) => attributes.id === "same")
        ? "same"
        : word;
      return edit([serial], (top) => {
        redirect(top, [ids[0]], id);
        find(top, item).attributes.id = id;
      }, false);
    }
    case "add": {
      const child = maker.childFor(item.name, choices.branch("new"));
      const before = choices.pick([undefined, ...item.children]);
      const isClash = child.name === "member" && choices.chance(10) &&
        !all.some(({ attributes }) => attributes.id === "same");
      if (isClash) child.attributes = { ...child.attributes, id: "same", note: word };
      return edit(
        [`+${serial}`],
        (top) => put(top, item, structuredClone(child), before),
        !isClash && child.name !== "!",
      );
    }
    case "remove":
      return edit(
        [...inside, ...linking].flatMap(({ serial }) => [serial, `+${serial}`]),
        (top) => {
          take(top, item);
          redirect(top, ids);
        },
      );
    default: {
      const parent = kind === "reorder"
        ? parentOf(root, item)
        : choices.pick(named("members", "member").filter((one) => !inside.includes(one)));
      const before = choices.pick([undefined, ...parent.children.filter((one) => one !== item)]);
      // Two moves may depend on each other in many ways, so they all need the same thing.
      const needs = ["#", `+${parent.serial}`, `+${parentOf(root, item).serial}`, `+${serial}`];
      return edit(needs, (top) => put(top, parent, take(top, item), before));
    }
  }
}

/** Writes a document in a random style. */
export function spell(root: Item, choices: Choices): string {
  const unit = choices.pick(["  ", "  ", "\t", "    ", undefined]);
  const newline = choices.uses("CRLF", 20) ? "\r\n" : "\n";
  const [quote, prefix] = [choices.pick(['"', '"', "'"]), choices.pick(["n", "n", "m"])];
  const isReversed = choices.chance(20);
  const line = (depth: number) => unit === undefined ? "" : newline + unit.repeat(depth);
  const write = ({ name, attributes, text, children }: Item, depth: number): string => {
    if (name === "!") return `<!--${text}-->`;
    const list = Object.entries({
      ...depth === 0 && { [`xmlns:${prefix}`]: "urn:n" },
      ...attributes,
    })
      .map(([key, value]) => ` ${key.replace(/^n:/, `${prefix}:`)}=${quote}${value}${quote}`);
    const inside = text ??
      children.map((child) => line(depth + 1) + write(child, depth + 1)).join("");
    const start = `<${name}${(isReversed ? list.reverse() : list).join("")}`;
    return inside === "" ? `${start}/>` : `${start}>${inside}${text ? "" : line(depth)}</${name}>`;
  };
  return write(root, 0) + line(0);
}
