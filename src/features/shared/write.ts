// Writes an object of a model with the option `shared` once, and after that as a reference.

import { ownId } from "../../identity/own_id.ts";
import { rememberedIds } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import type { WriteFrame } from "../../session/write_frame.ts";
import type { WriteSession } from "../../session/write_session.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { aliasModel, hasAlias, standInFor, withAliases } from "./aliases.ts";
import { byPathOf } from "./by_path.ts";
import { mapsReference } from "./read.ts";
import { checkInScope, noteScopes } from "./scopes.ts";

export { checkInScope };

/** Writes a reference and gives true, if the object has been written in full already. */
export function referToShared(
  session: WriteSession,
  planSet: PlanSet,
  object: object,
  plan: Plan,
  tag: Tag,
): boolean {
  if (!session.writtenShared?.has(object) && !session.observer?.defers(object, tag)) {
    noteWritten(session, object, plan);
    return false;
  }
  const { emitter, values } = session;
  const { ref } = plan.shared!;
  // Where the element's name picks the model, reading looks only among that model's objects.
  const member = planSet.memberFor(plan)!;
  const target = planSet.only === undefined && tag === member.tag
    ? prepareTarget(member.spec)
    : planSet;
  emitter.start(tag);
  const base = tag === member.tag ? member : planSet.usual;
  if (mapsReference(base, plan)) {
    const reason = `${base!.name} has a field for the attribute "${ref.localName}"`;
    emitter.fail(
      "invalid-value",
      `Cannot refer to the ${plan.name}: ${reason}; rename one of them`,
    );
  }
  // A draft that has skipped a list cannot tell where the object is written in full.
  if (!session.hasSkippedList) checkInScope(session, target, object, plan);
  if (plan.create) checkMade(session, object, plan);
  session.writeKey();
  const text = byPathOf(plan)?.spell(session, target, object, ref) ??
    (hasAlias(plan)
      ? values.refer(aliasModel(), standInFor(object), ref)
      : values.refer(withAliases(target), object, ref));
  session.observer?.reference(object, plan);
  emitter.attribute(ref, (plan.sharing!.prefix ?? "") + text);
  emitter.end();
  return true;
}

/** Notes that a shared object is written in full in the open element. */
export function noteWritten(session: WriteSession, object: object, plan: Plan): void {
  (session.writtenShared ??= new WeakSet()).add(object);
  noteScopes(session, object, plan);
}

/** A hook is given each object as it reads it, and `create` makes one only at its end tag. */
function checkMade(session: WriteSession, object: object, plan: Plan): void {
  const top = session.openFrame();
  for (let frame = top?.plan.isHooked ? top : undefined; frame; frame = frame.outer) {
    if (frame.object !== object) continue;
    const reason = "create would not have made it when the hook reads this; use graph.idOf";
    session.emitter.fail("cycle", `Cannot write the ${plan.name} inside itself: ${reason}`);
  }
}

/** Enters an object that is being written in full, and writes its ID on the start tag. */
export function writeSharedId({ emitter, ids }: WriteSession, frame: WriteFrame): void {
  const { object, plan } = frame;
  const isByPath = byPathOf(plan) !== undefined;
  if (isByPath && plan.id === undefined) return;
  const own = ownId(object, plan, emitter);
  let id = frame.id = ids.contain(object, plan, own);
  if (isByPath || plan.hasIdAsShared) return;
  if (plan.id !== undefined) {
    const standIn = standInFor(object);
    // A new alias is the key, unless another object has that.
    if (own !== undefined) rememberedIds().open(standIn).id ??= own.trim();
    id = ids.contain(standIn, aliasModel().only!, undefined);
  }
  emitter.attribute(plan.shared!.id, id!);
}
