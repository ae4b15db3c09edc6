// Fills maps, and groups items by a key.

/** The map's entry, which is made if it is missing. */
export function entry<K, V>(map: Map<K, V>, key: K, make: () => NoInfer<V>): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, value = make());
  return value;
}

/** Items by a key, in the order in which they came. Node 20 has no `Map.groupBy`. */
export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) entry(groups, keyOf(item), () => []).push(item);
  return groups;
}
