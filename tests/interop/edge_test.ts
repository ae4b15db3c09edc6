import { assertEquals } from "@std/assert";
import { gzipSync } from "node:zlib";
import { bundle, emptyFolder } from "./runtime/programs.ts";
import { denoServe, workerd } from "./runtime/servers.ts";

const REQUESTS = 2000;

/** Arrives in two pieces, so that the server has many half-read documents at once. */
async function* inHalves(text: string) {
  const bytes = new TextEncoder().encode(text);
  yield bytes.subarray(0, bytes.length >> 1);
  await new Promise((resolve) => setTimeout(resolve, 50));
  yield bytes.subarray(bytes.length >> 1);
}

/** Request `n` and its answer. All trees use the same IDs, but no two have the same names. */
function exchange(n: number) {
  const size = n % 100 === 0 ? 2000 : 1 + n % 13;
  const children = Array.from({ length: size }, (_, i) => i);
  const next = (i: number) => (i + 1) % size;
  const lines = children.map((i) =>
    `<Member ID="c${i}" Name="é${n}.${i}" ReferenceID="c${next(i)}"/>\n`
  );
  const open = `<Member ID="a" Name="root${n}"><FamilyTree>\n${lines.join("")}`;
  const tree = (extra = "") => `${open}${extra}</FamilyTree></Member>`;
  const rows = children.map((i) =>
    `<Descendant ID="c${i}" Name="é${n}.${i}" Generation="1" Parent="root${n}"` +
    ` RefersTo="é${n}.${next(i)}"/>`
  );
  const good = [
    200,
    `<?xml version="1.0" encoding="UTF-8"?><Descendants Of="root${n}">${rows.join("")}` +
    "</Descendants>",
  ];
  const bad = (code: string, message: string, path: string, column: number) => [
    400,
    [{ code, message, path, line: size + 2, column }],
  ];
  const kinds = [
    () => ({ body: tree(), answer: good }),
    () => ({ body: ReadableStream.from(inHalves(tree())), answer: good }),
    () => ({ body: new Uint8Array(gzipSync(tree())), answer: good }),
    () => ({
      body: ReadableStream.from(inHalves(tree(`<Member Name="x" ReferenceID="gone${n}"/>`))),
      answer: bad(
        "dangling-reference",
        `Cannot resolve reference "gone${n}": no Member has this ID`,
        `/Member/FamilyTree/Member[${size + 1}]/@ReferenceID`,
        18,
      ),
    }),
    () => ({
      body: tree(`${" ".repeat(n)}<Member/>`),
      answer: bad(
        "missing-value",
        'Cannot find the required attribute "Name"',
        `/Member/FamilyTree/Member[${size + 1}]`,
        n + 1,
      ),
    }),
    () => ({
      body: open + " ".repeat(n),
      answer: bad(
        "truncated",
        "The document ends too early: it may be cut off",
        "/Member/FamilyTree",
        n + 1,
      ),
    }),
    () => ({ body: tree(), member: `m${n}`, answer: [404, `No member has the ID m${n}`] }),
  ];
  return { member: "a", ...kinds[n % kinds.length]() };
}

async function answerIn(response: Response) {
  if (response.ok) return [response.status, await response.text()];
  const { error, issues } = await response.json();
  for (const issue of issues ?? []) delete issue.excerpt;
  return [response.status, issues ?? error];
}

async function checkAnswers(url: string) {
  using client = Deno.createHttpClient({ poolMaxIdlePerHost: 0 });
  const exchanges = Array.from({ length: REQUESTS }, (_, n) => exchange(n));
  const answers = await Promise.all(
    exchanges.map(({ member, body }) =>
      fetch(`${url}?member=${member}`, { method: "POST", body, client }).then(answerIn)
    ),
  );
  exchanges.forEach(({ answer }, n) => assertEquals(answers[n], answer, `request ${n}`));
}

Deno.test("deno serve gives 2,000 concurrent good and bad requests their own answers", async () => {
  await using server = await denoServe("examples/edge.ts");
  await checkAnswers(server.url);
});

Deno.test("workerd gives 2,000 concurrent good and bad requests their own answers", async () => {
  await using folder = await emptyFolder();
  await bundle("examples/edge.ts", `${folder.path}/worker.js`);
  await using server = await workerd(folder.path);
  await checkAnswers(server.url);
});
