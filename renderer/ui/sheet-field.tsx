import { type ReactNode, useState } from 'react';
import type { SheetSource } from '../../shared/contract/sheets.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { optionsOf, SegmentedControl } from './choice.tsx';
import { Field } from './field.tsx';
import { FileField, pickedFile } from './file-field.tsx';
import type { ReadField } from './form.tsx';

const SOURCES = optionsOf(['file', 'A file'], ['paste', 'Pasted cells']);

/** Takes a table from a spreadsheet. The children say which columns it needs. */
export function SheetField({ children }: { children: ReactNode }) {
  const [source, setSource] = useState<'file' | 'paste'>('file');
  return (
    <div className="stack tight">
      <SegmentedControl label="Rows from" options={SOURCES} chosen={source} onChange={setSource} />
      <input type="hidden" name="source" value={source} />
      {source === 'file' ? (
        <FileField kind="sheet" />
      ) : (
        <Field name="pasted" label="Cells" variant="code" rows={5} />
      )}
      <p className="small">{children}</p>
    </div>
  );
}

export function sheetSource(field: ReadField): SheetSource {
  if (field('source') === 'file') return { file: pickedFile(field) };
  if (field('pasted').trim()) return { pasted: field('pasted') };
  throw new LatchkeyError('Paste the cells first.');
}
