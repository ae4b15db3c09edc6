// Optional properties. These hold with and without `exactOptionalPropertyTypes`.

import * as x from "@graft/xml";
import { same } from "./same.ts";

const n = x.attribute("n", x.string()).optional();
const inferred = x.model("a", { n });
export const plain: x.Model<{ n?: string }> = x.model("a", { n });
export const explicit: x.Model<{ n?: string | undefined }> = x.model("a", { n });

interface Nested {
  one?: { n?: string };
  many: { n?: string }[];
  keyed?: Record<string, { n?: string } | null>;
  either: { k: "b"; n?: string } | { k: "c"; at?: Date };
  self?: Nested;
  up?: Nested;
}
export const nested: x.Model<Nested> = x.model("nested", {
  one: x.element("one", inferred).optional(),
  many: x.elements(x.model("inline", { n })),
  keyed: x.record(inferred, { wrapper: "keyed" }).nullable().optional(),
  either: x.element(x.oneOf(
    x.model("b", { k: x.constant("b"), n }),
    x.model("c", { k: x.constant("c"), at: x.attribute("at", x.dateTime()).optional() }),
  )),
  get self() {
    return x.element(nested).optional();
  },
  up: x.parent(() => nested),
});

export const union: x.Model<Nested["either"]> = x.oneOf(
  x.model("b", { k: x.constant("b"), n }),
  x.model("c", { k: x.constant("c") }),
);
export const converted: x.Model<{ all: Set<{ n?: string }> }> = x.model("set", {
  all: x.elements(inferred).convert({ read: (all) => new Set(all), write: (set) => [...set] }),
});

export const derived: x.Model<{ n?: string; m?: string }> = x.model("d", { m: n }, {
  extends: plain,
});
export const exact: x.Model<{ n?: string }> = x.model(
  "a",
  { n } satisfies x.ExactFields<{ n?: string }>,
);

// An inferred type lets a program assign `undefined`, also when it was checked against another.
const checked = x.model("a", { n }) satisfies x.Model<object>;
same<x.Infer<typeof checked>, { n?: string | undefined }>(true);
export const cleared: x.Infer<typeof inferred> = { n: undefined };

export function written(text: string | undefined, kept: { n?: string }): string[] {
  return [
    x.serialize(plain, { n: text }),
    x.serialize(inferred, kept),
    x.serialize(plain, { n: null }),
  ];
}

// @ts-expect-error The property is required.
export const required: x.Model<{ n: string }> = x.model("a", { n });
// @ts-expect-error It has another type.
export const other: x.Model<{ n?: number }> = x.model("a", { n });
// @ts-expect-error So it has deeper down.
export const deep: x.Model<{ all: { n?: number }[] }> = x.model("b", { all: x.elements(inferred) });
// @ts-expect-error A required property has no field.
export const lacking: x.Model<{ n?: string; m: string }> = x.model("a", { n });
// @ts-expect-error The field may give `null`.
export const nil: x.Model<{ n?: string }> = x.model("a", {
  n: x.element("n", x.string()).nullable().optional(),
});
