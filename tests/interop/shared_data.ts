/** A file among the outside test data, which lies beside the checkout or in `GRAFT_DATA`. */
export function dataPath(name: string): string {
  const folder = Deno.env.get("GRAFT_DATA") ?? `${import.meta.dirname}/../../../shared/data`;
  return `${folder}/${name}`;
}
