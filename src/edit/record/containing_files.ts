import { quote } from "../../syntax/display.ts";
import type { Emitter } from "../../syntax/print/emitter.ts";
import type { Origins } from "../match/origins.ts";
import { errorAt } from "./located.ts";
import type { Recording } from "./recording.ts";

/** Which of the files of `loadAll` contains each object. A link may lead ahead of the walk. */
export class ContainingFiles {
  readonly #recording: Recording;
  readonly #origins: Origins;

  /** The recording is of the same graphs, with any spelling for their links. */
  constructor(recording: Recording, origins: Origins) {
    this.#recording = recording;
    this.#origins = origins;
  }

  fileOf(object: object): number | undefined {
    const element = this.#recording.elementOf(object);
    if (element !== undefined) return this.#recording.fileOf(element);
    // A link that `outside` keeps goes on naming the file that its target was in.
    const { recording, options } = this.#origins.baseline;
    const entry = recording && options.outside === "keep"
      ? this.#origins.entryOf(object)
      : undefined;
    return entry === undefined ? entry : recording.fileOf(entry);
  }

  /** The name by which one file refers to an object in another, or `""` if the ID alone will do. */
  spell(from: number, to: number, object: object, emitter: Emitter): string {
    const { links, files } = this.#origins.baseline.sources;
    if (links.prefersBare(from, this.#origins.readObjectOf(object))) {
      const recording = this.#recording;
      const element = recording.elementOf(object);
      const id = element === undefined ? element : recording.id(element);
      const isFoundFirst = id !== undefined && recording.withId(id).every((other) => {
        const file = recording.fileOf(other);
        return recording.plan(other).scope !== recording.plan(element!).scope ||
          file !== from && file >= to;
      });
      if (isFoundFirst) return "";
    }
    if (links.canName(from, to)) return links.spell(from, to);
    const message = `Cannot refer to an object in ${quote(files[to].name!)}: no relative name ` +
      "leads there; name the files from a folder that holds them all";
    emitter.fail("not-editable", message);
  }

  /** Refuses an object with an ID that is in two files, where a link could mean either. */
  checkContainedOnce(): void {
    const recording = this.#recording;
    const { files } = this.#origins.baseline.sources;
    recording.forEachObject((object, element) => {
      const [first, file] = [this.fileOf(object)!, recording.fileOf(element)];
      const { name, hasIds, shared } = recording.plan(element);
      if (first === file || !hasIds || shared || recording.id(element) === undefined) return;
      const message = `Cannot write the ${name} ${quote(recording.id(element)!)} again: it is ` +
        `also in ${quote(files[first].name!)}; remove it there, or put a copy here`;
      throw errorAt(recording, element, this.#origins, { code: "contained-twice", message });
    });
  }
}
