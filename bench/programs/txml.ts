import { dom } from "../peers/txml.ts";
import { roundTrip } from "./by_hand.ts";

roundTrip(dom);
