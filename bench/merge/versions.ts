// Three versions of each document that the merge is timed on.

export type Versions = readonly [base: string, ours: string, theirs: string];

function person(handle: string, id: string, name: string): string {
  return `    <person handle="${handle}" change="1700000000" id="${id}">\n` +
    `      <gender>F</gender>\n      <name type="Birth Name">\n        <first>${name}</first>\n` +
    "        <surname>Garner</surname>\n      </name>\n    </person>\n";
}

/** The tree `times` over, with the handles and IDs of each copy made its own. */
export function multiplied(gramps: string, times: number): string {
  const copy = (items: string, n: number): string =>
    n === 0 ? items : items.replace(/ (handle|hlink|id)="([^"]*)"/g, ` $1="$2c${n}"`);
  return gramps.replace(
    /(?<=^ {2}<(events|people|families|citations|sources|places|objects|repositories|notes|tags)\b.*>\n)[^]*?(?=^ {2}<\/\1>)/gm,
    (items) => Array.from({ length: times }, (_, n) => copy(items, n)).join(""),
  );
}

/** Each side appends a person, and changes a first name wherever that occurs. */
export function grampsVersions(base: string): Versions {
  const side = (added: string, name: string): string =>
    base.replace("  </people>", `${added}  </people>`)
      .replaceAll(`<first>${name}</first>`, `<first>${name} Jo</first>`);
  return [
    base,
    side(person("_ours1", "I9001", "Ada"), "Mary"),
    side(person("_theirs1", "I9002", "Bea"), "John"),
  ];
}

/** Ours also removes a person's element, and theirs makes that person a child in a family. */
export function conflictingVersions([base, ours, theirs]: Versions): Versions {
  const [element, handle] = /^ {4}<person handle="([^"]*)"[^]*?<\/person>\n/m.exec(base)!;
  const link = `  <childref hlink="${handle}"/>\n    </family>`;
  return [base, ours.replace(element, ""), theirs.replace("</family>", link)];
}

/** Each side changes one item in a hundred, removes one, and adds one. */
function listVersions(size: number, item: (n: number, mark: string) => string): Versions {
  const version = (mark: string, offset: number): string => {
    const items = Array.from({ length: size }, (_, n) => {
      const step = mark ? (n + offset) % 100 : -1;
      if (step === 10) return "";
      return `  ${item(n, step === 0 ? mark : "")}\n${
        step === 20 ? `  ${item(size + n, mark)}\n` : ""
      }`;
    });
    return `<list>\n${items.join("")}</list>\n`;
  };
  return [version("", 0), version("o", 0), version("t", 50)];
}

export const LISTS: Readonly<Record<string, (size: number) => Versions>> = {
  "One list with keys": (size) =>
    listVersions(size, (n, mark) => `<string name="key_${n}">Text ${n}${mark}</string>`),
  "Look-alikes": (size) => listVersions(size, (n, mark) => `<cell v="${n % 3}${mark}"/>`),
  "Equal items": (size) => listVersions(size, (_, mark) => `<cell>0${mark}</cell>`),
};
