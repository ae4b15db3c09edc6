import { assert, assertEquals } from "@std/assert";
import { check } from "./check.ts";
import { fuzz } from "./fuzz.ts";
import { Random } from "./random.ts";
import { SEEDS } from "./seeds.ts";

Deno.test("every seed of the fuzzer is read as libxml2 reads it", async () => {
  for (const seed of SEEDS) {
    const [verdict] = await check(new TextEncoder().encode(seed), new Random(0));
    assertEquals(verdict, "read alike", seed);
  }
});

Deno.test("1,000 mutants are read or refused as libxml2 does, whole and in chunks", async () => {
  const { findings, tallies } = await fuzz(0, ({ documents }) => documents === 1000);
  assertEquals(findings, []);
  for (const name of ["read alike", "refused by both", "also read into the model"]) {
    assert(tallies.get(name)! >= 20, `too few were ${name}`);
  }
});
