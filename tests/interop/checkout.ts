import { cpSync, existsSync } from "node:fs";
import { CHECKOUT, run } from "./runtime/programs.ts";

/** Copies the checkout's files as they are now, committed or not. */
export async function copyCheckout(folder: string): Promise<void> {
  const listed = await run(["git", "ls-files", "-zco", "--exclude-standard"], CHECKOUT);
  for (const file of listed.split("\0").filter((file) => file && existsSync(CHECKOUT + file))) {
    cpSync(CHECKOUT + file, `${folder}/${file}`);
  }
}
