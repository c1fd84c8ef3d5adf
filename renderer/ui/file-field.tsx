import { FileKey, FileSpreadsheet, Folder } from 'lucide-react';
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
  const Icon = kind === 'folder' ? Folder : kind === 'sheet' ? FileSpreadsheet : FileKey;
  const what = kind === 'folder' ? 'folder' : `${kind === 'sheet' ? 'spreadsheet' : kind} file`;
  return (
    <>
      <div className="box file">
        <Icon className="muted" />
        <span className={picked ? 'truncate grow' : 'muted grow'}>
          {picked ? visible(picked.name) : `No ${kind === 'folder' ? kind : 'file'} chosen`}
        </span>
        <Button isPending={pick.pending} onPress={() => pick.run()}>
          Choose a {what}…
        </Button>
        <input type="hidden" name="file" value={picked?.file ?? ''} />
      </div>
      <FailureNotice failure={pick.failure} />
    </>
  );
}

export function pickedFile(field: ReadField, what = 'file'): string {
  if (!field('file')) throw new LatchkeyError(`Choose the ${what} first.`);
  return field('file');
}
