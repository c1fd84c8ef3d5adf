import './console.css';
import { ClipboardPaste, RotateCw, SquareTerminal } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { ChainView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { useEnabledChains } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { IconButton } from '../ui/button.tsx';
import { ChainSelect } from '../ui/chain-select.tsx';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { createKeyedState } from '../ui/keyed-state.ts';
import { NetworkBanner } from '../ui/network.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { BlocksPane } from './blocks-pane.tsx';
import { ConsoleContext, useConsole, useConsoleState, type View } from './console-state.ts';
import { KeptPane } from './kept-pane.tsx';
import { MountTree } from './mount-tree.tsx';
import { QueryPane } from './query-pane.tsx';
import { TransactionPane } from './transaction-pane.tsx';

const useChosenRid = createKeyedState('');

export function ConsoleScreen() {
  const chains = useEnabledChains();
  const [rid, setRid] = useChosenRid('chain');
  const chain = chains.find((each) => each.rid === rid) ?? chains[0];
  const choice = chain && (
    <ChainSelect chains={chains} chosen={chain} onChange={({ rid }) => setRid(() => rid)} />
  );
  return (
    <Page title="Console" layout="filled" actions={choice}>
      {chain ? (
        <div className="card console">
          <NetworkBanner kind={chain.network.kind} />
          <QueryBoundary key={chain.rid}>
            <ChainConsole chain={chain} />
          </QueryBoundary>
        </div>
      ) : (
        <div className="card">
          <EmptyState
            icon={SquareTerminal}
            title="No chain is on"
            action={<GoToScreenButton screen="Networks" />}
          >
            The Console calls any query or operation of a chain. Turn on the sandbox, or add a chain.
          </EmptyState>
        </div>
      )}
    </Page>
  );
}

function ChainConsole({ chain }: { chain: ChainView }) {
  const consoleState = useConsoleState(chain);
  const mounts = useRef<HTMLDivElement>(null);
  const pane = useRef<HTMLDivElement>(null);
  const reread = useAction(() => call('console.reread', { chainRid: chain.rid }));
  const toSearch = () => mounts.current?.querySelector('input')?.select();
  useShortcuts(toSearch, () => pane.current?.querySelector('form')?.requestSubmit());

  const { view, operations, ignored, set } = consoleState;
  const views = optionsOf<View>(
    ['query', 'Query'],
    ['operation', operations.length > 1 ? `Transaction (${operations.length})` : 'Transaction'],
    ['blocks', 'Blocks'],
    ['kept', 'Kept'],
  );
  return (
    <ConsoleContext value={consoleState}>
      <div className="chain-console">
        <MountTree ref={mounts} />
        <div className="inline toolbar">
          <SegmentedControl
            hideLabel
            label="View"
            options={views}
            chosen={view}
            onChange={(view) => set({ view, ignored: [] })}
          />
          <span className="grow" />
          <PasteButton />
          <IconButton
            icon={RotateCw}
            label="Read the chain again"
            isPending={reread.pending}
            onPress={() => reread.run()}
          />
        </div>
        <div ref={pane} className="pane stack">
          <FailureNotice failure={reread.failure} />
          {ignored.length > 0 && (
            <Notice tone="caution" role="status">
              <strong>Not taken from the pasted line</strong>
              <div>
                {ignored.map((note) => (
                  <p key={note}>{visible(note)}</p>
                ))}
              </div>
            </Notice>
          )}
          <QueryBoundary key={view}>
            {view === 'query' && <QueryPane />}
            {view === 'operation' && <TransactionPane onSearch={toSearch} />}
            {view === 'blocks' && <BlocksPane />}
            {view === 'kept' && <KeptPane />}
          </QueryBoundary>
        </div>
      </div>
    </ConsoleContext>
  );
}

function PasteButton() {
  const { paste } = useConsole();
  const { open } = useOverlays();
  const dialog = (
    <FormDialog title="Paste a chr line" action="Fill the form" onSubmit={(field) => paste(field('line'))}>
      <Field
        autoFocus
        name="line"
        label="A chr tx or chr query line"
        variant="code"
        rows={6}
        hint="It only fills the form. Nothing is run, and no file is read."
      />
    </FormDialog>
  );
  return <IconButton icon={ClipboardPaste} label="Paste a chr line" onPress={() => open(dialog)} />;
}

/** They rest while a dialog or a menu is open. */
function useShortcuts(search: () => void, submit: () => void) {
  useEffect(() => {
    const listen = (event: KeyboardEvent) => {
      if (document.querySelector('[role=dialog]')) return;
      const isHeld = event.ctrlKey || event.metaKey;
      const isTyping = document.activeElement?.matches('input:not([type=radio], [type=checkbox]), textarea');
      const searches = isHeld ? event.key === 'f' : event.key === '/' && !isTyping;
      if (!searches && !(isHeld && event.key === 'Enter')) return;
      event.preventDefault();
      event.stopPropagation();
      (searches ? search : submit)();
    };
    window.addEventListener('keydown', listen, true);
    return () => window.removeEventListener('keydown', listen, true);
  });
}
