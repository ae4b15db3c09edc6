import { dom } from "../peers/fast_xml_parser.ts";
import { roundTrip } from "./by_hand.ts";

roundTrip(dom);
