// Sets one version in a Maven pom.xml: that of the parent or of a dependency, or the property that
// holds it. The model names only what it needs, and the diff is one line.
//
//   deno run --allow-read --allow-write examples/edit_pom.ts FILE ARTIFACT_ID VERSION

import * as x from "@graft/xml";

const maven = x.namespace("http://maven.apache.org/POM/4.0.0");

const artifact = x.model(maven("dependency"), {
  artifactId: x.element("artifactId", x.string()),
  version: x.element("version", x.string()).optional(),
});

const project = x.model(maven("project"), {
  parent: x.element("parent", artifact).optional(),
  properties: x.record(x.string(), { wrapper: "properties" }),
  dependencies: x.elements(artifact, { wrapper: "dependencies" }),
});

if (Deno.args.length !== 3) {
  console.error("Usage: edit_pom.ts FILE ARTIFACT_ID VERSION");
  Deno.exit(2);
}
const [path, artifactId, version] = Deno.args;

const file = x.load(project, Deno.readFileSync(path));
const { parent, properties, dependencies } = file.value;
const found = [parent, ...dependencies].find((one) => one?.artifactId === artifactId);
if (found === undefined) {
  console.error(`The project does not depend on ${artifactId}`);
  Deno.exit(1);
}

const property = found.version?.match(/^\$\{(.+)\}$/)?.[1];
if (property === undefined) found.version = version;
else properties[property] = version;

Deno.writeFileSync(path, file.saveBytes());
