// A program that needs only a part of the library.

import * as x from "@graft/xml";

const count = x.model("count", { n: x.attribute("n", x.integer()) });
console.log(x.deserialize(count, '<count n="1"/>').n);
