import { FileKey, FileSpreadsheet } from 'lucide-react';
import { useState } from 'react';
import type { FileKind } from '../../shared/contract/settings.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from './button.tsx';
import type { ReadField } from './form.tsx';
import { FailureNotice } from './notice.tsx';

/** Main opens the picker and keeps the bytes. The form holds only a handle. */
export function FileField({ kind }: { kind: FileKind }) {
  const [picked, setPicked] = useState<{ file: string; name: string }>();
  const pick = useAction(async () => setPicked((await call('system.pickFile', { kind })) ?? picked));
  return (
    <>
      <div className="box file">
        {kind === 'sheet' ? <FileSpreadsheet className="muted" /> : <FileKey className="muted" />}
        <span className={picked ? 'truncate grow' : 'muted grow'}>
          {picked ? visible(picked.name) : 'No file chosen'}
        </span>
        <Button isPending={pick.pending} onPress={() => pick.run()}>
          Choose a {kind === 'sheet' ? 'spreadsheet' : kind} file…
        </Button>
        <input type="hidden" name="file" value={picked?.file ?? ''} />
      </div>
      <FailureNotice failure={pick.failure} />
    </>
  );
}

export function pickedFile(field: ReadField): string {
  if (!field('file')) throw new LatchkeyError('Choose the file first.');
  return field('file');
}
