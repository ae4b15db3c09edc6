import type { XmlPosition } from "../syntax/error.ts";
import { END, START, Tokenizer } from "../syntax/parse/tokenizer.ts";
import { ElementIndex, NOWHERE } from "./element_index.ts";

/** The tokenizer, noting where each element lies as the binder passes it. */
export class IndexingTokenizer extends Tokenizer {
  readonly index: ElementIndex = new ElementIndex();
  /** The document's name among the files of `loadAll`. */
  fileName: string | undefined = undefined;
  /** The offset of the last place that was asked for, which is how an issue is tied to its source. */
  lastLocated = -1;
  #current = NOWHERE;

  override next(): number {
    const wasEmpty = this.isEmpty;
    const kind = super.next();
    if (kind === START) this.#opened();
    else if (kind === END) this.#closed(wasEmpty ? this.at : this.tokenStart);
    return kind;
  }

  override position(node: number, offset: number, attribute?: string): XmlPosition {
    this.lastLocated = offset;
    const position = super.position(node, offset, attribute);
    return this.fileName === undefined ? position : { file: this.fileName, ...position };
  }

  #opened(): void {
    const { name, uri, offset, bindingsHeight } = this.element;
    const contentStart = this.entities.length > 0 ? NOWHERE : this.at;
    const element = this.#current = this.index.open(name, uri, this.#current, offset, contentStart);
    if (this.bindings.height > bindingsHeight) {
      this.index.declarations.set(element, this.bindings.since(bindingsHeight));
    }
  }

  #closed(contentEnd: number): void {
    const { index, entities } = this;
    if (entities.length > 0) index.close(this.#current, NOWHERE, entities[0].at);
    else index.close(this.#current, contentEnd, this.at);
    this.#current = index.parent(this.#current);
  }
}
