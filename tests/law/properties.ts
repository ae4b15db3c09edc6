// The properties of this folder, by the names that `deno task fuzz` takes.

import { branches } from "./branches.ts";
import { recovery } from "./recovery.ts";
import { roundTrip } from "./round_trip.ts";
import type { Property } from "./search.ts";

export const PROPERTIES: Record<string, Property> = { law: roundTrip, branches, recovery };
