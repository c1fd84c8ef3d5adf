import './connected-apps.css';
import { CircleCheck, Clock } from 'lucide-react';
import { useState } from 'react';
import { BRIDGE_PORT } from '../../shared/bridge.ts';
import { EXTENSION_ORIGIN } from '../../shared/extension.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { PairingCode } from '../approvals/pair-dialog.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { CopyButton } from '../ui/id.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { StatusPanel } from '../ui/status-panel.tsx';

const EXTENSIONS_PAGE = 'chrome://extensions';

export function ExtensionDialog() {
  return (
    <Dialog wide title="Use Latchkey in your browser">
      <Steps />
    </Dialog>
  );
}

function Steps() {
  const folder = useApiQuery('bridge.extensionFolder', {}) ?? '';
  const { url, trouble } = useApiQuery('bridge.status', {});
  const port = url && new URL(url).port;
  return (
    <>
      <p className="muted">
        With the extension, Chromia dapps list Latchkey beside MetaMask. It is for Chrome and other Chromium
        browsers, and is in no store yet, so you load it from a folder.
      </p>
      <ol className="install-steps">
        <li>
          In your browser, open this address and turn on <strong>Developer mode</strong>.
          <ToCopy text={EXTENSIONS_PAGE} label="Copy the address" />
        </li>
        <li>
          Press <strong>Load unpacked</strong>, and choose this folder.
          <ToCopy text={folder} label="Copy the path" />
        </li>
        <li>
          A tab opens. If none does, open Latchkey from the browser’s toolbar.{' '}
          {port && port !== String(BRIDGE_PORT)
            ? `Enter the port ${port} there, and press `
            : 'There, press '}
          <strong>Pair</strong>.
        </li>
      </ol>
      <FailureNotice failure={trouble} />
      <Progress />
    </>
  );
}

function ToCopy({ text, label }: { text: string; label: string }) {
  return (
    <div className="inline">
      <code className="grow">{text}</code>
      <CopyButton text={text}>{label}</CopyButton>
    </div>
  );
}

function Progress() {
  const pairing = useApiQuery('bridge.pairings', {}).find(
    ({ requester }) => requester.origin === EXTENSION_ORIGIN,
  );
  const browsers = useApiQuery('bridge.apps', {}).filter(({ origin }) => origin === EXTENSION_ORIGIN);
  const [openedAt] = useState(Date.now);
  const pair = useAction((id: string) =>
    call('bridge.pair', { id, accounts: [], mayBroadcast: false, mayRead: false }),
  );
  if (pairing) {
    return (
      <>
        <PairingCode code={pairing.code} asker="extension" />
        <FailureNotice failure={pair.failure} />
        <div className="actions">
          <Button onPress={() => call('bridge.decline', { id: pairing.id })}>Decline</Button>
          <Button variant="primary" isPending={pair.pending} onPress={() => pair.run(pairing.id)}>
            Pair
          </Button>
        </div>
      </>
    );
  }
  const isConnected = browsers.some(
    ({ pairedAt, lastUsedAt }) => pairedAt >= openedAt && lastUsedAt !== null,
  );
  return (
    <>
      {isConnected ? (
        <StatusPanel label="The extension is connected" icon={CircleCheck} tone="accent">
          Open a dapp, press its button to connect a wallet, and choose Latchkey.
        </StatusPanel>
      ) : (
        <StatusPanel label="Waiting for the extension" icon={Clock}>
          Its code will show here.
        </StatusPanel>
      )}
      <DoneActions label={isConnected ? 'Done' : 'Close'} />
    </>
  );
}
