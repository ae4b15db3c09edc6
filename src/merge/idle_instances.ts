import { findLinks } from "../discover/find_links.ts";
import { Comparison } from "./comparison.ts";

const idleInstances: object[] = [];

/** Keeps compiled code from being dropped, for the reason in `read/idle_instances.ts`. */
export function keepMergingShapes(): void {
  if (idleInstances.length > 0) return;
  const text = '<a><b id="b1">c</b><b id="b2" ref="b1"/></a>';
  const comparison = new Comparison({ before: text, after: text }, {}).match();
  idleInstances.push(comparison, findLinks(comparison.versions[0].samples));
}
