// Which rows of a screen of text are news, given the screen before it.

/** By text, the place of each row that is there just once. Such a row shows how the text has moved. */
function uniqueRows(rows: readonly string[]): Map<string, number> {
  return new Map(rows.flatMap((row, at) => (row && rows.indexOf(row) === rows.lastIndexOf(row) ? [[row, at]] : [])));
}

/** How many rows at the top are the old screen's last, if the whole has scrolled or been added to. */
function scrolledRows(before: readonly string[], after: readonly string[], anchors: Map<number, number>): number {
  for (let shift = 0; shift < before.length; shift++) {
    const kept = before.length - shift;
    // The cursor's row may have grown.
    const isKept = (row: string, at: number): boolean =>
      after[at] === row || (at === kept - 1 && !!after[at]?.startsWith(row));
    const isTelling = kept > shift || [...anchors].some(([to, from]) => from - to === shift);
    if (isTelling && before.slice(shift).every(isKept)) return after[kept - 1] === before.at(-1) ? kept : kept - 1;
  }
  return 0;
}

/** On a screen that has been redrawn: the rows that have stayed, or have moved along with a unique one. */
function survivors(before: readonly string[], after: readonly string[], anchors: Map<number, number>): Set<number> {
  const inPlace = after.flatMap((row, at) => (row === before[at] ? [at] : []));
  const textCount = (rows: readonly (string | undefined)[]): number => rows.filter(Boolean).length;
  const isSameScreen =
    inPlace.some((at) => anchors.has(at)) || 2 * textCount(inPlace.map((at) => after[at])) > textCount(after);
  const old = new Set(isSameScreen ? inPlace : []);
  for (const [to, from] of anchors) {
    for (const step of [1, -1]) {
      for (let offset = 0; to + offset in after && after[to + offset] === before[from + offset]; offset += step) {
        old.add(to + offset);
      }
    }
  }
  return old;
}

export function newRows(before: readonly string[], after: readonly string[]): string[] {
  const formerPlaces = uniqueRows(before);
  const anchors = new Map<number, number>();
  for (const [row, to] of uniqueRows(after)) {
    const from = formerPlaces.get(row);
    if (from !== undefined) anchors.set(to, from);
  }
  const scrolled = scrolledRows(before, after, anchors);
  if (scrolled > 0) return after.slice(scrolled);
  const old = survivors(before, after, anchors);
  // A blank row is news only as the space above a row that is.
  const isNews = (at: number): boolean => !old.has(at) && (after[at] !== '' || isNews(at + 1));
  return after.filter((_, at) => isNews(at));
}
