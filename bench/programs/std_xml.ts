import { dom } from "../peers/std_xml.ts";
import { roundTrip } from "./by_hand.ts";

roundTrip(dom);
