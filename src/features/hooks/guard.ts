import { isStackOverflow } from "../../syntax/error.ts";
import { isBuiltIn } from "../../syntax/realm.ts";

/** The rules that both hooks are held to. */
export class HookGuard {
  /** What a nested read or write threw. The loop cannot go on from it, even if a hook catches it. */
  thrown: { error: unknown } | undefined = undefined;

  /** Notes what a nested read or write threw, and gives it back. */
  note(error: unknown): unknown {
    this.thrown ??= { error };
    return error;
  }

  /** Throws if a hook that gave this result was async, or caught what it must not. */
  check(result?: unknown): void {
    if (isBuiltIn(result, Promise)) {
      result.catch(() => {});
      throw new TypeError("a hook cannot be async");
    }
    if (this.thrown) throw this.thrown.error;
  }
}

/** The end of the message for a full call stack. Only the outermost hook has room to make an error. */
export function overflowReason(cause: unknown, isOutermost: boolean): string | undefined {
  if (!isStackOverflow(cause)) return undefined;
  if (!isOutermost) throw cause;
  return "are nested too deeply for hooks, which use the call stack";
}
