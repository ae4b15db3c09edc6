// All that touches libxml2, which is loaded at first use.

import type { ErrorDetail, XmlDocument, XsdValidator } from "libxml2-wasm";

type Library = typeof import("libxml2-wasm");

/** What libxml2 says about one line of one file. */
export type Report = Pick<ErrorDetail, "message" | "line" | "file">;

/** Checks documents against one schema. */
export interface Engine {
  check(document: Uint8Array): Report[];
  dispose(): void;
}

const SCHEME = "graft-schema:/";
const ERROR_LEVEL = 2;

let loading: Promise<Library> | undefined;
/** The files of the schema that is being compiled. libxml2 is given no way to open any other. */
let offered: readonly Uint8Array[] = [];

/** What a schema must call the file at this index. */
export function addressOf(index: number): string {
  return SCHEME + index;
}

export function indexOf(address: string | undefined): number {
  return address?.startsWith(SCHEME) ? Number(address.slice(SCHEME.length)) : 0;
}

async function load(): Promise<Library> {
  const library = await import("libxml2-wasm");
  library.xmlRegisterInputProvider({
    match: (address) => address.startsWith(SCHEME) && indexOf(address) in offered,
    open: (address) => library.openBuffer(offered[indexOf(address)]),
    read: library.readBuffer,
    close: (handle) => (library.closeBuffer(handle), true),
  });
  return library;
}

function parse({ XmlDocument, ParseOption }: Library, bytes: Uint8Array): XmlDocument {
  const option = ParseOption.XML_PARSE_NONET | ParseOption.XML_PARSE_NO_XXE |
    ParseOption.XML_PARSE_HUGE;
  return XmlDocument.fromBuffer(bytes, { option, url: addressOf(0) });
}

function reportsIn(library: Library, error: unknown): Report[] {
  if (!(error instanceof library.XmlError)) throw error;
  const details = error instanceof library.XmlLibError ? error.details : [];
  // A key whose value is invalid gets a second report, which adds nothing.
  const errors = details.filter(({ level, message }, i) =>
    level >= ERROR_LEVEL && (i === 0 || !message.includes("Warning: No precomputed value"))
  );
  return errors.length > 0 ? errors : [{ message: `libxml2 gave up: ${error.message}`, line: 0 }];
}

/** Compiles the first file, or says why it cannot. */
export async function compile(files: readonly Uint8Array[]): Promise<Engine | Report[]> {
  const library = await (loading ??= load());
  let schema: XmlDocument | undefined;
  let validator: XsdValidator;
  offered = files;
  try {
    validator = library.XsdValidator.fromDoc(schema = parse(library, files[0]));
  } catch (error) {
    schema?.dispose();
    return reportsIn(library, error);
  } finally {
    offered = [];
  }
  return {
    check(bytes) {
      let document: XmlDocument | undefined;
      try {
        validator.validate(document = parse(library, bytes));
        return [];
      } catch (error) {
        return reportsIn(library, error);
      } finally {
        document?.dispose();
      }
    },
    dispose() {
      validator.dispose();
      schema.dispose();
    },
  };
}
