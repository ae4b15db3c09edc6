// Writes a graph in every way out, and reads it back in one of the ways in.

import * as x from "@graft/xml";
import type { Choices } from "./choices.ts";
import { breaksChoice } from "./graphs/doubts.ts";
import { containersOf, type Graph, show } from "./graphs/graph.ts";
import { fieldsOf, hasIds, holdsList } from "./models/description.ts";
import { assertReadApart, assertWasRead, readBack, readBackSomehow } from "./reading.ts";
import { assertFairRefusal, settle } from "./refusals.ts";
import { Finding, type Note } from "./search.ts";

/** Gives equal options each time, with a counter for `newId` that starts anew. */
type Options = () => x.SerializeOptions;

const ENCODINGS = ["UTF-16", "ISO-8859-1", "windows-1252", "US-ASCII"] as const;

function randomOptions(choices: Choices): x.SerializeOptions {
  const prefixes: x.Namespaces[] = [{ p: "urn:a" }, { b: "urn:a" }, { "": "urn:b" }, {
    k: "urn:c",
  }];
  let count = 0;
  return {
    declaration: choices.uses("standalone", 5) && { standalone: true },
    ...choices.uses("indent", 40) && { indent: 2 },
    ...choices.uses("chosen prefixes", 10) && { namespaces: choices.pick(prefixes) },
    ...choices.uses("selfClose", 10) && { selfClose: false },
    ...choices.uses("newline", 15) && { newline: "\r\n" },
    ...choices.uses("doctype", 5) && { doctype: { system: "a.dtd" } },
    ...choices.uses("omitDefaults", 30) && { omitDefaults: true },
    ...choices.uses("newId", 10) && { newId: () => ++count },
    ...choices.uses("newIds", 25) && { newIds: "referenced" },
  };
}

function streamed(graph: Graph, options: x.SerializeStreamOptions): Response {
  return new Response(x.serializeStream(graph.models.root, graph.root as never, options));
}

/** Bytes in another encoding read back too, unless it lacks a character of a name. */
async function checkEncoded(
  choices: Choices,
  graph: Graph,
  options: Options,
  xml: string,
  note: Note,
) {
  const encoding = choices.pick(ENCODINGS);
  const encoded = () => ({ ...options(), declaration: true, encoding });
  const bytes = await settle(() => x.serializeBytes(graph.models.root, graph.root, encoded()));
  note(
    `written in ${encoding}`,
    () => bytes instanceof Error ? `${bytes}` : String.fromCharCode(...bytes),
  );
  if (bytes instanceof x.XmlError && encoding === "US-ASCII" && /<(\w+:)?é/.test(xml)) {
    return;
  }
  if (bytes instanceof Error) return assertFairRefusal(bytes, graph);
  if (`${await streamed(graph, encoded()).bytes()}` !== `${bytes}`) {
    throw new Finding("serializeBytes and serializeStream disagree");
  }
  readBack(graph, bytes);
}

/** Lists that are read as the stream goes give an equal graph, if they are not refused. */
async function checkLazy(choices: Choices, graph: Graph, options: x.SerializeOptions, note: Note) {
  const nodes = graph.nodes();
  // A hook cannot wait for a list, wherever else its object stands.
  const inHooks = nodes.filter((node) =>
    [node, ...containersOf(node)].some(({ model }) => model.style === "hooked")
  ).map(({ object }) => object);
  const mayBeLazy = nodes.filter(({ object }) =>
    !Object.isFrozen(object) && !inHooks.includes(object)
  );
  const lists = mayBeLazy.flatMap(({ object, model, path }) =>
    fieldsOf(model).filter(({ kind, key }) =>
      kind === "elements" && Array.isArray(object[key]) && choices.chance(60)
    )
      .map(({ key }) => ({ object, key, items: object[key] as unknown[], path: `${path}.${key}` }))
  );
  for (const { object, key, items } of lists) {
    object[key] = choices.chance(50)
      ? { [Symbol.iterator]: () => items.values() }
      : { [Symbol.asyncIterator]: () => ReadableStream.from(items).values() };
  }
  const xml = await settle(() => streamed(graph, options).text());
  for (const { object, key, items } of lists.reverse()) object[key] = items;
  note(`streamed with iterables for ${lists.map(({ path }) => path).join(", ")}`, `${xml}`);
  if (!(xml instanceof Error)) return void readBack(graph, xml);
  // A stream cannot know what its lists will bring, so it may have given an ID away already.
  const lacksId = nodes.some(({ object, model }) =>
    hasIds(model) && graph.ownIdOf(object) === undefined
  );
  const needsPlaces = /pathRef|sharedByPath/.test(graph.models.source) &&
    /by path/.test(xml.message);
  if (!((lacksId || needsPlaces) && xml instanceof x.XmlError)) assertFairRefusal(xml, graph);
}

/** An empty list may be left out, and an optional value that cannot be nil may be `null`. */
async function checkLoose(graph: Graph, options: x.SerializeOptions, xml: string, note: Note) {
  const spots = graph.nodes()
    .filter(({ object, model }) => !Object.isFrozen(object) && model.style !== "hooked")
    .flatMap(({ object, model, path }) =>
      fieldsOf(model).filter((field) => {
        const { content, isOptional, isNullable, fallback, isConverted, key } = field;
        if (!content || fallback || isConverted) return false;
        // To a custom type, `null` may be a value like any other.
        if (content.is === "value" && content.type.feature === "custom") return false;
        return isOptional
          ? object[key] === undefined && !isNullable
          : (field.kind === "elements" || holdsList(field)) &&
            (object[key] as unknown[])?.length === 0;
      }).map(({ key, isOptional }) => {
        const loose = isOptional ? null : undefined;
        return { object, key, loose, was: object[key], text: `${path}.${key} = ${loose}` };
      })
    );
  for (const { object, key, loose } of spots) object[key] = loose;
  const written = await settle(() => x.serialize(graph.models.root, graph.root, options));
  for (const { object, key, was } of spots) object[key] = was;
  if (written === xml) return;
  note("loosened", spots.map(({ text }) => text).join("\n"));
  throw new Finding("an omitted list or a null changes what is written", `${written}`);
}

/**
 * Writes a graph whole and as a stream, which must agree. Gives the text, unless both refuse.
 * `twin` gives a graph like it that has not been written yet, or else the graph itself.
 */
export async function write(choices: Choices, graph: Graph, twin: () => Graph, note: Note) {
  const { root } = graph.models;
  const options = () => randomOptions(choices.branch("options"));
  const whole = await settle(() => x.serialize(root, graph.root, options()));
  note(`written with ${show(options())}`, `${whole}`);
  const fromStream = await settle(() => streamed(twin(), options()).text());
  if (
    typeof whole === "string" ? whole !== fromStream : whole.name !== (fromStream as Error).name
  ) {
    throw new Finding("serialize and serializeStream disagree", `${fromStream}`);
  }
  if (typeof whole !== "string") return void assertFairRefusal(whole, graph);
  if (graph.doubts.length === 0 && graph.nodes().some(breaksChoice)) {
    throw new Finding("a broken choice was written");
  }
  const again = await settle(() => x.serialize(root, graph.root, options()));
  if (again !== whole) throw new Finding("a second writing differs", `${again}`);
  await readBackSomehow(choices.branch("reading"), graph, {
    xml: whole,
    options: { unknown: "error" },
  });
  if (options().omitDefaults) assertReadApart(root, whole);
  if (choices.branch("tree").uses("tree output", 10)) {
    const tree = () => x.toTree(root, graph.root, options());
    assertWasRead(graph, await settle(() => x.deserialize(root, tree())));
  }
  if (choices.uses("loose input", 25)) await checkLoose(graph, options(), whole, note);
  if (choices.uses("encoding", 15)) {
    await checkEncoded(choices.branch("encoding"), graph, options, whole, note);
  }
  if (choices.uses("lazy lists", 20)) {
    await checkLazy(choices.branch("lazy"), twin(), options(), note);
  }
  return whole;
}
