// What the splicer is told of an element. Whoever edits adds what it needs to an `Edit` of its own.

import type { XmlIssueCode } from "../../syntax/error.ts";
import type { SourceNode } from "../markup.ts";
import type { Scope } from "../scope.ts";
import { refuse, type SourceElement, type SourceFile } from "../source_file.ts";
import { type TagStyle, tagStyleNear } from "../style.ts";
import type { Printer } from "./printer.ts";

/** A node of the saved text that is no text. */
export interface Edit {
  /** The element that it comes from, in any file. */
  readonly source: SourceElement | undefined;
  /** Whether it is to say all that its source says, and no more. */
  readonly isUnchanged: boolean;
  /** Set for a comment or an instruction. */
  readonly markup?: string;
}

/** Gives a moved element's white space its new indentation. */
export type Reindent = (space: string) => string;

/** Where an element goes. */
export interface Place {
  /** The prefixes in scope around it. */
  readonly scope: Scope;
  /** `undefined` if it does not begin a line. */
  readonly indent: string | undefined;
  readonly reindent: Reindent | undefined;
  /** The element of the saved file whose style it follows, and at which its faults are located. */
  readonly near: SourceElement;
}

/** An element that is still to be spliced. One that has no edit is only copied. */
export interface Pending<E extends Edit> extends Place {
  readonly source: SourceElement | undefined;
  readonly edit: E | undefined;
}

/** A part of the saved text. Elements wait their turn, so that no call stack limits the depth. */
export type Piece<E extends Edit> = string | Pending<E>;

/** Which nodes of an element's source stay, and where the other children go. */
export interface Arrangement<E extends Edit> {
  readonly nodes: readonly SourceNode[];
  /** The edits of the nodes that stay. One that is neither here nor removed is copied. */
  readonly kept: ReadonlyMap<number, E>;
  readonly removed: ReadonlySet<number>;
  /** The new and the moved children, by the node that they go before or after. */
  readonly places: {
    readonly before: ReadonlyMap<number, readonly E[]>;
    readonly after: ReadonlyMap<number, readonly E[]>;
    readonly atEnd: readonly E[];
  };
  /** Whether the comments are children of their own, and so go with no element. */
  readonly ownsComments: boolean;
  /** Whether a moved child leaves its comments where it was. */
  leavesComments?(child: E): boolean;
  /** Whether a child takes over the comments of the removed node that it follows. */
  takesComments?(child: E, node: number): boolean;
}

/** One element on its way into the saved text. */
export class ElementSplice {
  /** The file that is being saved. */
  readonly file: SourceFile;
  readonly printer: Printer;
  readonly source: SourceElement | undefined;
  readonly place: Place;
  /** Whether it says `xml:space="preserve"`, so that a first child gets no line of its own. */
  isVerbatim = false;
  /** Whether it brings the declarations that it relied on, if it comes into another scope. */
  bringsDeclarations = true;
  #style: TagStyle | undefined;

  constructor(printer: Printer, pending: Pending<Edit>) {
    this.file = printer.file;
    this.printer = printer;
    this.source = pending.source;
    this.place = pending;
  }

  get style(): TagStyle {
    return this.#style ??= tagStyleNear(this.source ?? this.place.near);
  }

  /** Whether its source is in another file, with other entities and perhaps another encoding. */
  get isImported(): boolean {
    return this.source !== undefined && this.source.file !== this.file;
  }

  /** Whether a value in its source is known to be a name, which may be in the default namespace. */
  holdsNames(): boolean {
    return false;
  }

  refuse(message: string, code?: XmlIssueCode): never {
    refuse(this.source ?? this.place.near, message, code);
  }
}
