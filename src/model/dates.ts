// Value types for dates and times. They follow XML Schema 1.1, and never use the host's time zone.

import { trim } from "../syntax/characters.ts";
import { isBuiltIn } from "../syntax/realm.ts";
import { defineValue, expected } from "./codec.ts";
import type { Value } from "./types.ts";

const DATE_TIME =
  /^(-?(?:[1-9]\d{4,8}|\d{4}))-(\d\d)-(\d\d)(?:T(\d\d):([0-5]\d):([0-5]\d)(?:\.(\d+))?)?(?:Z|([+-])(\d\d):([0-5]\d))?$/;

/** Milliseconds since 1970, or `NaN` for a valid date that a `Date` cannot hold. */
function parse(text: string, hasTime: boolean): number {
  const match = DATE_TIME.exec(text);
  if (match === null || hasTime !== (match[4] !== undefined)) {
    expected(
      hasTime ? "a date and time such as 2024-02-29T13:30:00Z" : "a date such as 2024-02-29",
    );
  }
  const [, year, month, day, hour, minute, second, fraction, , zoneHours, zoneMinutes] = match
    .map((part) => Number(part ?? 0));
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1];
  if (!(day >= 1 && day <= days)) expected("a day that exists");
  if (hour > 24 || hour === 24 && minute + second + fraction > 0) expected("a time that exists");
  const zone = zoneHours * 60 + zoneMinutes;
  if (zone > 14 * 60) expected("a time zone within 14 hours of UTC");
  const minutes = hour * 60 + minute + (match[8] === "-" ? zone : -zone);
  const milliseconds = Number((match[7] ?? "").padEnd(3, "0").slice(0, 3));
  return new Date(0).setUTCFullYear(year, month - 1, day) + (minutes * 60 + second) * 1000 +
    milliseconds;
}

/**
 * An instant, as a `Date`. Text without a zone is taken as UTC, digits past the millisecond are
 * dropped, and it is written in UTC. `isoDateTime` keeps all of that instead.
 */
export function dateTime(): Value<Date> {
  const valid = (date: unknown): Date =>
    isBuiltIn(date, Date) && !isNaN(+date) ? date : expected("a valid Date");
  return defineValue({
    type: "dateTime",
    read: (text) => valid(new Date(parse(trim(text), true))),
    // JavaScript pads a year outside 0 to 9999 to six digits, and signs it.
    write: (value) => valid(value).toISOString().replace(/^(?:\+|(-))0{0,2}/, "$1"),
    blank: () => new Date(0),
  });
}

function keptAsWritten(type: string, blank: string): Value<string> {
  const read = (text: string): string => {
    const word = trim(text);
    parse(word, blank.includes("T"));
    return word;
  };
  return defineValue({
    type,
    read,
    write: (value) => typeof value === "string" ? read(value) : expected("a string"),
    blank: () => blank,
  });
}

/** An `xs:date`, such as `1815-12-10`, checked and kept as written. */
export function isoDate(): Value<string> {
  return keptAsWritten("isoDate", "1970-01-01");
}

/** An `xs:dateTime`, checked and kept as written, with its zone or its lack of one. */
export function isoDateTime(): Value<string> {
  return keptAsWritten("isoDateTime", "1970-01-01T00:00:00Z");
}
