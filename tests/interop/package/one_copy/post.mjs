// The page runs in a frame, and tells the page around it what it found.

import { report } from "./report.mjs";

report().catch((error) => String(error.stack)).then((result) => parent.postMessage(result, "*"));
