import { assertEquals } from "@std/assert";

async function underSmallHeap(job: string) {
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--v8-flags=--max-old-space-size=32",
      import.meta.resolve("./small_heap.ts"),
      job,
    ],
  }).output();
  return new TextDecoder().decode(stdout.length > 0 ? stdout : stderr);
}

Deno.test("records that the caller keeps do not keep their chunks: 60 MB in a 32 MB heap", async () => {
  assertEquals(await underSmallHeap("keep"), "1000 records\n");
});

Deno.test("60 MB of records are written and read back in a 32 MB heap", async () => {
  assertEquals(await underSmallHeap("pass"), "1000 records\n");
});

Deno.test("200,000 different names pass through a 32 MB heap", async () => {
  assertEquals(await underSmallHeap("names"), "1000 records\n");
});
