import { lookUp } from "../../identity/across_files.ts";
import type { Link } from "../../identity/link.ts";
import type { ReadSession } from "../../session/read_session.ts";
import { quote } from "../../syntax/display.ts";

/** The steps of a file's name, without `.` and with each `..` applied that can be. */
function stepsOf(name: string): string[] {
  const steps: string[] = [];
  for (const step of name.split(/[/\\]/)) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== ".") steps.push(step);
  }
  return steps;
}

function withoutEscapes(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference;
  }
}

/** A shared object is written in full in each file that contains it. */
function isToShared({ target, attribute }: Link): boolean {
  const localName = attribute?.slice(attribute.indexOf(":") + 1);
  return target.family.some(({ shared }) => shared && shared.ref.localName === localName);
}

/** How the files of `loadAll` name each other. A file is known by its place among them. */
export class FileLinks {
  readonly #steps: string[][];
  readonly #byPath = new Map<string, number>();
  /** For each file, the objects in other files that it refers to by their IDs alone. */
  readonly #bareTargets: Set<object>[];
  /** For each file, how it spelled the names of the files that it refers to. */
  readonly #spellings: Map<number, string>[];

  constructor(names: readonly string[]) {
    this.#steps = names.map(stepsOf);
    this.#bareTargets = names.map(() => new Set());
    this.#spellings = names.map(() => new Map());
    this.#steps.forEach((steps, file) => {
      const other = this.#byPath.get(steps.join("/"));
      if (other !== undefined) {
        const both = `${quote(names[other])} and ${quote(names[file])}`;
        throw new TypeError(`Cannot load both ${both}: they name one file`);
      }
      this.#byPath.set(steps.join("/"), file);
    });
  }

  /** Lets the link pass of each document look into the others. */
  connect(sessions: readonly ReadSession[]): void {
    sessions.forEach(({ linker }, from) => {
      linker.elsewhere = (link) =>
        isToShared(link)
          ? undefined
          : link.id.includes("#")
          ? this.#followNamed(sessions, from, link)
          : this.#followBare(sessions, from, link);
    });
  }

  /** Whether one file would refer to an object in another without naming that file. */
  prefersBare(from: number, object: object): boolean {
    const targets = this.#bareTargets[from];
    return targets.has(object) || targets.size > 0 && this.#spellings[from].size === 0;
  }

  /** The name of one file as another spells it. */
  spell(from: number, to: number): string {
    let spelling = this.#spellings[from].get(to);
    if (spelling !== undefined) return spelling;
    const [folder, target] = [this.#steps[from].slice(0, -1), this.#steps[to]];
    let common = 0;
    while (common < target.length - 1 && folder[common] === target[common]) common++;
    const isRelative = common > 0 || !/^$|:$/.test(target[0]);
    const steps = isRelative
      ? [...folder.slice(common).map(() => ".."), ...target.slice(common)]
      : target;
    spelling = steps.join("/").replace(/[\s#%]/g, encodeURIComponent);
    return spelling;
  }

  /** Whether the name that `spell` gives leads back to the file. */
  canName(from: number, to: number): boolean {
    return this.find(from, this.spell(from, to)) === to;
  }

  /** The file that one names so. */
  find(from: number, reference: string): number | undefined {
    if (reference === "") return from;
    const isAbsolute = /^(\/|[a-z][a-z\d+.-]*:)/i.test(reference);
    const folder = isAbsolute ? [] : this.#steps[from].slice(0, -1);
    const at = (name: string) => this.#byPath.get(stepsOf([...folder, name].join("/")).join("/"));
    return at(withoutEscapes(reference)) ?? at(reference);
  }

  #followNamed(sessions: readonly ReadSession[], from: number, link: Link): object | undefined {
    const hash = link.id.indexOf("#");
    const name = link.id.slice(0, hash);
    const to = this.find(from, name);
    const object = to === undefined ? to : lookUp(sessions[to], link, link.id.slice(hash + 1));
    if (object && to !== from && !this.#spellings[from].has(to!)) {
      this.#spellings[from].set(to!, name);
    }
    return object;
  }

  #followBare(sessions: readonly ReadSession[], from: number, link: Link): object | undefined {
    // A path leads from the root of its own file.
    if (link.finder !== undefined) return undefined;
    for (const [to, session] of sessions.entries()) {
      const object = to === from ? undefined : lookUp(session, link, link.id);
      if (object === undefined) continue;
      this.#bareTargets[from].add(object);
      return object;
    }
  }
}
