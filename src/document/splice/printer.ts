import { faultInText, forbiddenCharacter } from "../../syntax/characters.ts";
import { hex, quote } from "../../syntax/display.ts";
import { REFERENCES } from "../../syntax/print/escaping.ts";
import { refuse, type SourceElement, type SourceFile } from "../source_file.ts";
import { isEntity, runsOf } from "../spelling.ts";
import { withLineEndsOf } from "../style.ts";

function reference(char: string): string {
  return `&#x${char.codePointAt(0)!.toString(16).toUpperCase()};`;
}

/** Spells text for one file: with its line ends, and with references for what its encoding lacks. */
export class Printer {
  /** The element at which an error is located. */
  at: SourceElement;
  readonly file: SourceFile;
  /** The file whose DOCTYPE the saved text has. */
  entitiesFrom: SourceFile;

  constructor(file: SourceFile) {
    this.file = this.entitiesFrom = file;
    this.at = { file, element: 0 };
  }

  text(text: string): string {
    return this.#lines(this.#escape(this.#checked(text), /[&<>\r]/g));
  }

  /** For an attribute between these quotes. */
  attribute(value: string, mark: string): string {
    return this.#escape(
      this.#checked(value),
      mark === '"' ? /[&<>"\t\n\r]/g : /[&<>'\t\n\r]/g,
    );
  }

  /** Ends the section where it cannot hold something. */
  cdata(text: string): string {
    const between = (char: string): string => `]]>${reference(char)}<![CDATA[`;
    const sections = this.#checked(text).replaceAll("]]>", "]]]]><![CDATA[>").replace(
      /\r/g,
      between,
    );
    return `<![CDATA[${this.#lines(this.file.encoding.replaceLacking(sections, between))}]]>`;
  }

  /** A name, a comment or an instruction, in which no reference can stand. */
  markup(text: string): string {
    const { encoding } = this.file;
    encoding.replaceLacking(text, (char) => {
      const message = `Cannot write ${quote(text)} in ${encoding.name}: U+${
        hex(char.codePointAt(0)!)
      } would need a character reference, which only text and attribute values can hold`;
      refuse(this.at, message, "encoding");
    });
    return this.#lines(text);
  }

  /** Text or an attribute's value as a file spells it. That file may be another. */
  imported(from: SourceFile, raw: string, mark?: string): string {
    if (from === this.file) return raw;
    return runsOf(from, raw, mark !== undefined).map((run) => {
      if (isEntity(run) && runsOf(this.entitiesFrom, run.raw, !!mark)[1].text !== run.text) {
        return mark ? this.attribute(run.text, mark) : this.text(run.text);
      }
      return this.#lines(this.file.encoding.replaceLacking(run.raw, reference));
    }).join("");
  }

  #escape(text: string, special: RegExp): string {
    const escaped = text.replace(special, (char) => REFERENCES[char] ?? "&apos;");
    return this.file.encoding.replaceLacking(escaped, reference);
  }

  #lines(text: string): string {
    return withLineEndsOf(this.file, text);
  }

  #checked(text: string): string {
    const at = faultInText(text);
    if (at < 0) return text;
    const message = `Cannot write ${quote(text)}: ${forbiddenCharacter(text.charCodeAt(at))}`;
    refuse(this.at, message, "invalid-character");
  }
}
