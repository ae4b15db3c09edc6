// Tells a link to a document that was not given from a web address, or from text with a `#` in it.

import { isSurelyFeaturePath } from "./paths.ts";
import { type Element, spell } from "./sample.ts";

/** A scheme, a host, a path from a site's root, or a query. */
const ON_THE_WEB = /^(?!file:)[a-z][a-z\d+.-]*:|^\/|^www\.|\?/i;

function extensionOf({ pathname }: URL): string | undefined {
  return /[^/]\.(\w+)$/.exec(pathname.toLowerCase().replace(/\.gz$/, ""))?.[1];
}

/** Whether addresses in an element are relative to something other than its file. */
function hasBase(element: Element | undefined): boolean {
  for (; element; element = element.parent) {
    if (element.attributes.some(({ attribute }) => spell(attribute!) === "xml:base")) return true;
  }
  return false;
}

/** All the documents that there are, even those that could not be read. */
export class AllFiles {
  readonly #urls: Set<string>;
  readonly #extensions: Set<string>;

  constructor(urls: readonly URL[]) {
    this.#urls = new Set(urls.map(({ href }) => href));
    this.#extensions = new Set(["xml", ...urls.flatMap((url) => extensionOf(url) ?? [])]);
  }

  /** Whether `address#fragment`, which leads to `url`, is meant for a document that is not one. */
  lacks(url: URL, address: string, fragment: string, from: Element): boolean {
    if (this.#urls.has(url.href) || ON_THE_WEB.test(address) || hasBase(from)) return false;
    return this.#extensions.has(extensionOf(url) ?? "") || isSurelyFeaturePath(`#${fragment}`);
  }
}
