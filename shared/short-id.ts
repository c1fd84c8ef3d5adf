/** For labels only. Wherever money or control is at stake, the whole id is shown. */
export function shortId(id: string): string {
  return id.length > 12 ? `${id.slice(0, 6)}…${id.slice(-4)}` : id;
}
