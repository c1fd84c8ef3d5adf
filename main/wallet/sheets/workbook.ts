import { crc32 } from 'node:zlib';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { MAX_SHEET_BYTES } from '../../../shared/contract/sheets.ts';
import { SheetError, type Table, type TableRow, withoutBlankEnd } from './table.ts';

/** The cells have the limit of any sheet. The XML around them takes about three times their room. */
const MAX_UNPACKED_BYTES = 4 * MAX_SHEET_BYTES;
/** The library fills in every blank cell above and to the left of the last one. */
const MAX_AREA = 10_000_000;
/** What a spreadsheet keeps of a number, and how few must be left for the rest to be an error of binary arithmetic. */
const DIGITS = { kept: 15, clean: 12 };
const UNCOMPUTED_FORMULA =
  /<((?:\w+:)?)c(\s[^<>]*)><\1f(?:\s[^<>]*)?(?:\/>|>[^<]*<\/\1f>)(?:<\1v\s*\/>|<\1v><\/\1v>)?<\/\1c>/g;

/** The worksheets of an .xlsx file. No formula is run: a cell has the value that was saved with it. */
export async function readWorkbook(file: Uint8Array): Promise<Table[]> {
  const parts = unpack(file);
  const worksheets = worksheetsIn(parts);
  for (const xml of worksheets) checkArea(xml);
  const repacked = [...parts].map(([path, xml]) => [path, Buffer.from(withFaultsAsText(xml))]);
  const sheets = await readXlsxFile(zipSync(Object.fromEntries(repacked), { level: 0 }), {
    parseNumber: (stored) => ({ number: numberAsTyped(stored) }),
  });

  let size = 0;
  return sheets.map(({ sheet: name, data = [] }, i) => {
    const hidden = hiddenRows(worksheets[i] ?? '');
    const rows = data.flatMap((values: unknown[], at): TableRow[] => {
      const cells = withoutBlankEnd(values.map(textOf));
      for (const cell of cells) size += cell.length;
      if (size > MAX_SHEET_BYTES) throw tooLarge('Its cells hold over 16 MiB');
      const numbers = values.flatMap((value, place) => (isNumberCell(value) ? place : []));
      return cells.length > 0 ? [{ row: at + 1, cells, numbers, isHidden: hidden.has(at + 1) }] : [];
    });
    return { name, rows };
  });
}

/** The XML parts by their paths. No part is unpacked past the size that it declares. */
function unpack(file: Uint8Array): Map<string, string> {
  let total = 0;
  const parts = unzipSync(file, {
    filter({ name, size, originalSize }) {
      if (!/\.(?:xml|rels)$/.test(name)) return false;
      total += Math.max(size, originalSize);
      if (total > MAX_UNPACKED_BYTES) throw tooLarge('Unpacked, it is over 64 MiB');
      return true;
    },
  });
  return new Map(
    Object.entries(parts).map(([path, bytes]) => {
      // The library neither checks a part's checksum nor tells it, but the archive must have it somewhere.
      const checksum = Buffer.alloc(4);
      checksum.writeUInt32LE(crc32(bytes));
      if (!Buffer.from(file.buffer, file.byteOffset, file.length).includes(checksum))
        throw new SheetError('This file is damaged. Save it again, or ask for a new copy.');
      return [path, strFromU8(bytes)];
    }),
  );
}

/** The XML of each, in the order of the tabs. */
function worksheetsIn(parts: Map<string, string>): string[] {
  const links = tagsIn(parts.get('xl/_rels/workbook.xml.rels') ?? '', 'Relationship');
  const targets = new Map(links.map((link) => [attribute(link, 'Id'), attribute(link, 'Target')]));
  return tagsIn(parts.get('xl/workbook.xml') ?? '', 'sheet').map((sheet) => {
    const target = targets.get(attribute(sheet, 'id')) ?? '';
    return parts.get(target.startsWith('/') ? target.slice(1) : `xl/${target}`) ?? '';
  });
}

function checkArea(xml: string): void {
  let [height, width] = [0, 1];
  for (const tag of tagsIn(xml, '(?:row|c)')) {
    const [, letters = '', row] = /^([A-Z]*)(.*)$/s.exec(attribute(tag, 'r')) ?? [];
    height = Math.max(height, Number(row));
    if (tag.endsWith('/>')) continue;
    width = Math.max(
      width,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (!(height * width <= MAX_AREA)) throw tooLarge('One of its worksheets spans over 10 million cells');
}

/** The library takes an error such as #REF!, or a formula that has no value, for a blank cell. */
function withFaultsAsText(xml: string): string {
  return xml
    .replace(UNCOMPUTED_FORMULA, (cell, prefix, attributes) =>
      attribute(attributes, 't') === 'str'
        ? cell
        : `<${prefix}c r="${attribute(attributes, 'r')}" t="str"><${prefix}v>#FORMULA!</${prefix}v></${prefix}c>`,
    )
    .replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']/g, '$1"str"');
}

function hiddenRows(xml: string): Set<number> {
  const hidden = tagsIn(xml, 'row').filter((row) => /^(?:1|true)$/.test(attribute(row, 'hidden')));
  return new Set(hidden.map((row) => Number(attribute(row, 'r'))));
}

/**
 * A file holds 1234.56 as 1234.5599999999999, and 0.1 + 0.2 as 0.30000000000000004. A number with more digits
 * than a spreadsheet keeps gets an exponent, which says that some may be lost.
 */
function numberAsTyped(stored: string): string {
  const value = Number(stored);
  const withDigits = (digits: number) => Number(value.toPrecision(digits));
  if (Math.abs(value) >= 10 ** DIGITS.kept) return value.toExponential().toUpperCase();
  const isNoisy = withDigits(DIGITS.kept) === withDigits(DIGITS.clean) && Math.abs(value) < 1e9;
  if (!isNoisy && withDigits(DIGITS.kept) !== value && !/e/i.test(stored)) return stored;
  return (isNoisy ? withDigits(DIGITS.kept) : value).toLocaleString('en', {
    useGrouping: false,
    maximumSignificantDigits: 17,
  });
}

function isNumberCell(value: unknown): value is { number: string } {
  return typeof value === 'object' && value !== null && 'number' in value;
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? '#DATE!';
  return isNumberCell(value) ? value.number : String(value ?? '');
}

function tagsIn(xml: string, name: string): string[] {
  return xml.match(new RegExp(String.raw`<(?:\w+:)?${name}\s[^<>]*>`, 'g')) ?? [];
}

function attribute(tag: string, name: string): string {
  return new RegExp(String.raw`[\s:]${name}\s*=\s*["']([^"']*)`).exec(tag)?.[1] ?? '';
}

function tooLarge(what: string): SheetError {
  return new SheetError(`${what}, which is the limit. Copy the rows that you need into a new workbook.`);
}
