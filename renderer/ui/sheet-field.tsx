import { type ReactNode, useState } from 'react';
import type { SheetSource } from '../../shared/contract/sheets.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { optionsOf, Segments } from './choice.tsx';
import { Field } from './field.tsx';
import { FileField, pickedFile } from './file-field.tsx';
import type { Fields } from './form.tsx';

const WAYS = optionsOf(['file', 'A CSV file'], ['paste', 'Pasted cells']);

/** Takes a table from a spreadsheet. The children say which columns it needs. */
export function SheetField({ children }: { children: ReactNode }) {
  const [way, setWay] = useState<'file' | 'paste'>('file');
  return (
    <div className="stack tight">
      <Segments label="Rows from" options={WAYS} chosen={way} onChange={setWay} />
      <input type="hidden" name="way" value={way} />
      {way === 'file' ? (
        <FileField kind="sheet" />
      ) : (
        <Field name="pasted" label="Cells" look="code" rows={5} />
      )}
      <p className="small">{children}</p>
    </div>
  );
}

export function sheetSource(field: Fields): SheetSource {
  if (field('way') === 'file') return { file: pickedFile(field) };
  if (field('pasted').trim()) return { pasted: field('pasted') };
  throw new LatchkeyError('Paste the cells first.');
}
