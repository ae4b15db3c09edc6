import { report } from "./report.mjs";

report().then((result) => console.log(JSON.stringify(result)));
