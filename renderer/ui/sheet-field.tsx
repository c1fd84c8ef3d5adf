import type { ReactNode } from 'react';
import type { SheetSource } from '../../shared/contract/sheets.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { optionsOf, SegmentedControl } from './choice.tsx';
import { Field } from './field.tsx';
import { FileField, pickedFile } from './file-field.tsx';
import type { ReadField } from './form.tsx';
import { createKeyedState } from './keyed-state.ts';

const SOURCES = optionsOf(['file', 'A file'], ['paste', 'Pasted cells']);
const useTyped = createKeyedState({ source: 'file', pasted: '', timesCleared: 0 });

/** Takes a table from a spreadsheet, and keeps pasted cells under its `name`. The children say which columns it needs. */
export function SheetField({ name, children }: { name: string; children: ReactNode }) {
  const [{ source, pasted, timesCleared }, update] = useTyped(name);
  const setSource = (source: string) => update((typed) => ({ ...typed, source }));
  const setPasted = (pasted: string) => update((typed) => ({ ...typed, pasted }));
  return (
    <div className="stack tight">
      <SegmentedControl label="Rows from" options={SOURCES} chosen={source} onChange={setSource} />
      <input type="hidden" name="source" value={source} />
      {source === 'file' ? (
        <FileField key={timesCleared} kind="sheet" />
      ) : (
        <Field name="pasted" label="Cells" variant="code" rows={5} value={pasted} onChange={setPasted} />
      )}
      <p className="small">{children}</p>
    </div>
  );
}

/** Gives the way to take the cells and the file out of the field with this name. */
export function useClearSheet(name: string) {
  const [, update] = useTyped(name);
  return () => update(({ source, timesCleared }) => ({ source, pasted: '', timesCleared: timesCleared + 1 }));
}

export function sheetSource(field: ReadField): SheetSource {
  if (field('source') === 'file') return { file: pickedFile(field) };
  if (field('pasted').trim()) return { pasted: field('pasted') };
  throw new LatchkeyError('Paste the cells first.');
}
