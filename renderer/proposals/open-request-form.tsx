import './proposals.css';
import { FileUp, WifiOff } from 'lucide-react';
import { useEffect, useState } from 'react';
import { DropZone, type DropZoneProps } from 'react-aria-components';
import {
  MAX_REQUEST_BYTES,
  type OpenedProposal,
  type RequestSource,
} from '../../shared/contract/proposals.ts';
import { Cause, LatchkeyError } from '../../shared/errors.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Field } from '../ui/field.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { LoadingMessage } from '../ui/progress.tsx';

/** Gives null if the user cancels. */
export type LoadSources = () => Promise<RequestSource[] | null>;

interface Props {
  dropped?: LoadSources | undefined;
  onOpened(opened: OpenedProposal): void;
  onCancel(): void;
}

/** Opens any request: a proposal or a signed copy of one, a dapp's file, chr's, or a bare transaction. */
export function OpenRequestForm({ dropped, onOpened, onCancel }: Props) {
  const [text, setText] = useState('');
  const [sources, setSources] = useState<RequestSource[]>([]);
  const opening = useAction(async ({ load, offline = false }: { load: LoadSources; offline?: boolean }) => {
    const loaded = (await load()) ?? [];
    setSources(loaded);
    const opened = [];
    for (const source of loaded) opened.push(await call('proposals.open', { source, offline }));
    const id = opened.at(-1)?.id;
    const news = new Set(opened.flatMap((each) => (each.id === id && each.news) || []));
    if (id) onOpened({ id, news: [...news].join(' ') });
  });
  const { run } = opening;
  useEffect(() => dropped && run({ load: dropped }), [dropped, run]);

  async function pick() {
    const picked = await call('system.pickFile', { kind: 'request' });
    return picked && [{ file: picked.file }];
  }
  return (
    <>
      <DropZone
        aria-label="Drop a request"
        className="drop-zone"
        onDrop={(drop) => run({ load: sourcesOfDrop(drop) })}
      >
        <p className="muted">Drop a proposal, a signed copy, an app’s request or a chr file here, or</p>
        <Button icon={FileUp} onPress={() => run({ load: pick })}>
          Choose a request file…
        </Button>
      </DropZone>
      <Field label="Or paste it" variant="code" rows={4} value={text} onChange={setText} />
      <FailureNotice failure={opening.failure} />
      {opening.pending && <LoadingMessage>Checking it…</LoadingMessage>}
      <div className="actions">
        {opening.failure?.name === Cause.outOfReach && (
          <div className="grow">
            <Button icon={WifiOff} onPress={() => run({ load: async () => sources, offline: true })}>
              Read it offline
            </Button>
          </div>
        )}
        <Button onPress={onCancel}>Cancel</Button>
        <Button
          variant="primary"
          isDisabled={!text.trim()}
          onPress={() => run({ load: async () => [{ text }] })}
        >
          Open
        </Button>
      </div>
    </>
  );
}

type Drop = Parameters<NonNullable<DropZoneProps['onDrop']>>[0];

export function sourcesOfDrop({ items }: Drop): LoadSources {
  return () =>
    Promise.all(
      items.map(async (item) => {
        if (item.kind === 'text') return { text: await item.getText('text/plain') };
        if (item.kind === 'directory') throw new LatchkeyError('That is a folder. Drop the files in it.');
        const file = await item.getFile();
        if (file.size > MAX_REQUEST_BYTES)
          throw new LatchkeyError('That is over 16 MiB, which is the limit.');
        return { bytes: new Uint8Array(await file.arrayBuffer()) };
      }),
    );
}
