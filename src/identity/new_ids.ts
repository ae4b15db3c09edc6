import { canonicalId, type IdMemory, keyOf, rememberedIds } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import { trim } from "../syntax/characters.ts";
import { describe, withArticle } from "../syntax/display.ts";
import type { Locator } from "../syntax/locator.ts";
import { type ContainedObjects, ROW_SIZE } from "./contained.ts";
import { type Highest, raise } from "./numbering.ts";
import type { IdOptions } from "./options.ts";

/** How often `newId` may repeat a taken answer, for one object. */
const REPEATS = 1000;

/** The text of a value that has none of its own, such as a promise. */
const NO_ID = /^(undefined|null|NaN|true|false|\[object .*)$/;

function refuse({ name }: Plan, locator: Locator, reason: string): never {
  locator.fail("invalid-value", `Cannot make an ID for ${withArticle(name)}: ${reason}`);
}

/** The text as an ID that the model would read back, with whatever schema checks it. */
function acceptedId({ id: slot }: Plan, text: string): string | undefined {
  const id = canonicalId(slot?.codec, text);
  try {
    if (id) slot?.codec?.read(id, undefined!);
    return id && trim(id) === id ? id : undefined;
  } catch {
    return undefined;
  }
}

/** Where the new IDs of a loaded graph come from. */
export interface LastingIds {
  make(object: object, plan: Plan): string | number;
  /** Whether an ID must not be given, although no object has it now. */
  isRetired(id: string): boolean;
}

/** Makes the IDs that one document lacks. */
export class NewIds {
  readonly highest: Highest = [0, 0];
  /** Takes the place of `newId` and of numbering. */
  lasting: LastingIds | undefined = undefined;
  readonly #contained: ContainedObjects;
  readonly #newId: IdOptions["newId"];
  readonly #reserved = new Set<string>();
  /** The draft's keys in all spaces. A number above the highest has no need of them. */
  #used: Set<string> | undefined = undefined;
  /** For each model, 1 if its IDs are like `id7`, or 0 if they are like `7`. */
  readonly #forms = new Map<Plan, number>();
  #count = 0;
  /** The last number tried for a type that takes none above the highest. */
  #lowCount = 0;
  #hasBegun = false;

  constructor(contained: ContainedObjects, newId: IdOptions["newId"]) {
    this.#contained = contained;
    this.#newId = newId;
  }

  /** Keeps new IDs from being this text. */
  reserve(text: string): void {
    if (this.#newId !== undefined || /^(id)?\d+$/.test(text)) this.#reserved.add(text);
  }

  /** Finds the highest numbers that the draft has, or that its objects remember. */
  begin(root: object): void {
    if (this.#hasBegun) return;
    this.#hasBegun = true;
    const contained = this.#contained;
    const { highest } = this;
    const recall = (memory: IdMemory | undefined): void => {
      memory?.highest?.forEach((number, form) => highest[form] = Math.max(highest[form], number));
    };
    recall(rememberedIds().find(root));
    for (let row = 0; row < contained.end; row += ROW_SIZE) {
      recall(contained.memoryAt(row) ?? rememberedIds().find(contained.valueAt(row)));
      const key = contained.keyAt(row);
      if (key !== undefined) raise(highest, key);
    }
  }

  /** Gives an object an ID that is used nowhere in the draft, and that `isTaken` does not know. */
  name(
    object: object,
    memory: IdMemory,
    plan: Plan,
    locator: Locator,
    isTaken?: (key: string) => boolean,
  ): string {
    let id = memory.spare && acceptedId(plan, memory.spare);
    if (!id || this.#isUsed(plan, id, true, isTaken)) {
      id = this.lasting || this.#newId
        ? this.#asked(object, plan, locator, isTaken)
        : this.#numbered(plan, isTaken);
    }
    if (id === undefined) refuse(plan, locator, "give a newId that makes valid, unused ones");
    // A stream's later objects are not kept here, so that its memory stays bounded.
    if (!isTaken) this.#used?.add(keyOf(plan.id?.codec, id));
    if (typeof memory.id === "string") memory.spare = id;
    else {
      memory.id = id;
      memory.isRead = false;
      memory.isLasting = this.lasting !== undefined;
      // Should it go without an ID for a while, it is then given the same one again.
      if (memory.isLasting) memory.spare = id;
    }
    memory.highest = this.highest;
    return id;
  }

  #asked(
    object: object,
    plan: Plan,
    locator: Locator,
    isTaken?: (key: string) => boolean,
  ): string | undefined {
    let taken: Set<string> | undefined;
    for (let repeats = 0; repeats < REPEATS;) {
      const { lasting } = this;
      const answer = lasting ? lasting.make(object, plan) : this.#newId!(object);
      if (typeof answer !== "string" && NO_ID.test(`${answer}`)) {
        refuse(plan, locator, `newId gave ${describe(answer)}; it must give a string or a number`);
      }
      const id = acceptedId(plan, `${answer}`);
      if (id === undefined) return id;
      if (!this.#isUsed(plan, id, true, isTaken) && !lasting?.isRetired(id)) return id;
      if (taken?.has(id)) repeats++;
      (taken ??= new Set()).add(id);
    }
  }

  #numbered(plan: Plan, isTaken?: (key: string) => boolean): string | undefined {
    const { highest } = this;
    let form = this.#forms.get(plan);
    if (form === undefined) this.#forms.set(plan, form = acceptedId(plan, "id1") ? 1 : 0);
    const prefix = form ? "id" : "";
    for (;;) {
      const number = Math.max(this.#count++, highest[form]) + 1;
      const high = acceptedId(plan, prefix + number);
      const id = high ?? acceptedId(plan, prefix + ++this.#lowCount);
      if (high) highest[form] = number;
      // An ID that its type spells otherwise has not been counted among the highest.
      const mayBeUsed = high !== prefix + number || number >= 1e15 ||
        !!plan.id?.codec?.parts.normalize;
      if (id === undefined || !this.#isUsed(plan, id, mayBeUsed, isTaken)) return id;
    }
  }

  #isUsed(plan: Plan, id: string, inDraft: boolean, isTaken?: (key: string) => boolean): boolean {
    const key = keyOf(plan.id?.codec, id);
    return this.#reserved.size > 0 && this.#reserved.has(id) ||
      inDraft && this.#usedKeys().has(key) || isTaken !== undefined && isTaken(key);
  }

  #usedKeys(): Set<string> {
    const contained = this.#contained;
    if (this.#used === undefined) {
      this.#used = new Set();
      for (let row = 0; row < contained.end; row += ROW_SIZE) {
        const id = contained.idAt(row);
        if (id) this.#used.add(keyOf(contained.planAt(row).id?.codec, id));
      }
    }
    return this.#used;
  }
}
