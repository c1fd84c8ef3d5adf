import { visible } from '../../shared/text.ts';

/** Columns under their headings. The cells of those that are named in `numeric` end in line. */
export function table(headings: string[], rows: string[][], numeric: string[] = []): string {
  const lines = [headings, ...rows].map((cells) => cells.map(visible));
  const widths = headings.map((_, column) =>
    lines.reduce((widest, cells) => Math.max(widest, cells[column]?.length ?? 0), 0),
  );
  const padded = (cell: string, column: number) =>
    cell[numeric.includes(headings[column] ?? '') ? 'padStart' : 'padEnd'](widths[column] ?? 0);
  return lines.map((cells) => cells.map(padded).join('  ').trimEnd()).join('\n');
}
