// The source of a model's choices, and what its JSDoc says of them.

import type { FieldSource, ModelSource } from "./description.ts";
import { call, type Code, literal } from "./layout.ts";

type Keys = ReadonlyMap<FieldSource, string>;

const MOST_NAMED = 8;

function fieldsOf({ fields }: ModelSource, choice: object): FieldSource[] {
  return fields.filter(({ presence }) => presence?.choice === choice);
}

function listed(fields: readonly FieldSource[], keys: Keys): string {
  const names = fields.map((field) => `\`${keys.get(field)}\``);
  if (names.length > MOST_NAMED) {
    names.splice(MOST_NAMED - 1, Infinity, `${names.length - MOST_NAMED + 1} more`);
  }
  const last = names.pop()!;
  return names.length > 0 ? `${names.join(", ")} and ${last}` : last;
}

/** A call of `choice()` for each. */
export function choicesCode(model: ModelSource, keys: Keys): Code[] {
  const choices = new Set(
    model.fields.flatMap(({ presence }) => presence ? [presence.choice] : []),
  );
  return [...choices].map((choice) => {
    const fields = fieldsOf(model, choice);
    const alternatives = fields[0].presence!.isRequired.map((_, i): Code => {
      const items = fields.flatMap((field) => {
        const isRequired = field.presence!.isRequired[i];
        return isRequired === undefined ? [] : literal(keys.get(field) + (isRequired ? "" : "?"));
      });
      return items.length === 1 ? items[0] : { open: "[", items, close: "]" };
    });
    return call("x.choice", ...alternatives);
  });
}

/** Which fields this one excludes or needs, and whether its choice needs a value at all. */
export function describeChoice(model: ModelSource, field: FieldSource, keys: Keys): string {
  if (field.presence === undefined) return "";
  const { choice, isRequired } = field.presence;
  const all = fieldsOf(model, choice);
  const others = (state: true | undefined): FieldSource[] =>
    all.filter((other) =>
      other !== field &&
      isRequired.every((own, i) => own === undefined || other.presence!.isRequired[i] === state)
    );
  const [excluded, needed] = [others(undefined), others(true)];
  const mayBeEmpty = isRequired.some((_, i) => all.every((one) => !one.presence!.isRequired[i]));
  return [
    excluded.length > 0 && `Excludes ${listed(excluded, keys)}.`,
    needed.length > 0 && `Needs ${listed(needed, keys)}.`,
    !mayBeEmpty && all.length > 1 && `One of ${listed(all, keys)} is required.`,
  ].filter(Boolean).join(" ");
}
