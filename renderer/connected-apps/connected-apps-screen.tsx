import './connected-apps.css';
import { ListChecks, Plus, Unplug } from 'lucide-react';
import { useState } from 'react';
import { BRIDGE_PORT } from '../../shared/bridge.ts';
import type { AppView, BridgeSettings, ConnectedApp } from '../../shared/contract/bridge.ts';
import type { AccountRef } from '../../shared/contract/call.ts';
import { requesterTitle } from '../../shared/contract/signing.ts';
import { EXTENSION_ORIGIN } from '../../shared/extension.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useApiQuery, useSetter } from '../api/hooks.ts';
import { useDeveloperMode, useEnabledChains } from '../api/wallet.ts';
import { AccountPicker, BroadcastCheckbox, ReadCheckbox } from '../approvals/account-picker.tsx';
import { WaitingRequests } from '../approvals/waiting.tsx';
import { RequesterCard, RequesterIcon, RequesterName } from '../review/requester.tsx';
import { Button } from '../ui/button.tsx';
import { Switch } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Page, Row } from '../ui/page.tsx';
import { ConnectedSites } from './connected-sites.tsx';
import { ExtensionDialog } from './extension-dialog.tsx';
import { LastUse } from './last-use.tsx';

export function ConnectedAppsScreen() {
  const { open } = useOverlays();
  const { enabled, port, url, trouble } = useApiQuery('bridge.status', {});
  const apps = useApiQuery('bridge.apps', {});
  const turn = useSetter((enabled: boolean) => call('bridge.configure', { enabled, port }));
  function install() {
    if (!enabled) turn.run(true);
    open(<ExtensionDialog />);
  }
  const browsers = apps.filter(({ origin }) => origin === EXTENSION_ORIGIN);
  // A port that is taken must be changed, and one that was changed must be typed into the apps.
  const showsPort = useDeveloperMode() || Boolean(trouble) || port !== BRIDGE_PORT;
  const reach = url
    ? `Dapps in your browser and scripts on this computer can reach Latchkey${showsPort ? ` at ${url}` : ''}.`
    : 'Nothing can reach Latchkey. Turn this on to use it with dapps and scripts.';
  return (
    <Page title="Connected apps">
      <WaitingRequests />
      <section aria-label="Connected apps" className="card">
        <Row title="Let apps connect" detail={reach}>
          {showsPort && (
            <Button variant="quiet" onPress={() => open(<PortDialog enabled={enabled} port={port} />)}>
              Change port
            </Button>
          )}
          <Switch label="Let apps connect" isSelected={enabled} onChange={(enabled) => turn.run(enabled)} />
        </Row>
        <FailureNotice failure={turn.failure ?? trouble} />
        {browsers.length === 0 && (
          <Row
            icon={<RequesterIcon requester={{ origin: EXTENSION_ORIGIN }} />}
            title="Use Latchkey in your browser"
            detail={`Dapps that work with MetaMask can then ask Latchkey.${enabled ? '' : ' Setting it up lets apps connect.'}`}
          >
            <Button onPress={install}>Set up the extension</Button>
          </Row>
        )}
        {browsers.map((app) => (
          <BrowserRow key={app.id} app={app} install={install} />
        ))}
        <ConnectedSites />
        {apps.map((app) => !browsers.includes(app) && <AppRow key={app.id} app={app} />)}
      </section>
    </Page>
  );
}

function PortDialog({ enabled, port }: BridgeSettings) {
  return (
    <FormDialog
      title="Change the port"
      action="Save"
      onSubmit={(field) => call('bridge.configure', { enabled, port: Number(field('port') || BRIDGE_PORT) })}
    >
      <Field
        autoFocus
        name="port"
        label="Port"
        defaultValue={String(port)}
        hint={`Apps look at ${BRIDGE_PORT} unless they are told another. 0 takes any free one.`}
      />
    </FormDialog>
  );
}

function BrowserRow({ app, install }: { app: AppView; install: () => void }) {
  const { open } = useOverlays();
  const unpair = (
    <FormDialog
      destructive
      title="Unpair this browser?"
      action="Unpair"
      onSubmit={() => call('bridge.revoke', { id: app.id })}
    >
      <p>
        All its sites are disconnected. A login that you gave one of them lasts until you remove it under
        Access.
      </p>
    </FormDialog>
  );
  return (
    <Row
      icon={<RequesterIcon requester={app} />}
      title={requesterTitle(app)}
      detail={
        <>
          Paired {formatTime(app.pairedAt)} · <LastUse at={app.lastUsedAt} />
        </>
      }
    >
      <MoreMenu about="the browser extension">
        <MenuItem icon={Plus} label="Set up another browser" onAction={install} />
        <MenuItem destructive icon={Unplug} label="Unpair" onAction={() => open(unpair)} />
      </MoreMenu>
    </Row>
  );
}

function AppRow({ app }: { app: ConnectedApp }) {
  const { open } = useOverlays();
  const { id, shares, mayBroadcast, mayRead, lastUsedAt, lostAccounts } = app;
  const revoke = (
    <FormDialog
      destructive
      title="Revoke this app?"
      action="Revoke"
      onSubmit={() => call('bridge.revoke', { id })}
    >
      <RequesterCard requester={app} />
      <p>
        It can ask for nothing more until you pair it again. What you have signed for it stays signed, and a
        login that you gave it lasts until you remove it under Access.
      </p>
    </FormDialog>
  );
  return (
    <Row
      icon={<RequesterIcon requester={app} />}
      title={requesterTitle(app)}
      detail={
        <>
          <RequesterName requester={app} /> ·{' '}
          {pluralize(new Set(shares.map(({ accountId }) => accountId)).size, 'account')}
          {mayBroadcast && ' and relays'}
          {mayRead && ' · may read'} · <LastUse at={lastUsedAt} />
          {lostAccounts.length > 0 && (
            <p className="app-trouble">
              It can no longer use {visible(lostAccounts.join(', '))}: this wallet has no key that signs
              there.
            </p>
          )}
        </>
      }
    >
      <MoreMenu about={app.name}>
        <MenuItem
          icon={ListChecks}
          label="Choose what it may ask"
          onAction={() => open(<ShareDialog app={app} />)}
        />
        <MenuItem destructive icon={Unplug} label="Revoke" onAction={() => open(revoke)} />
      </MoreMenu>
    </Row>
  );
}

/** What cannot be shown, as on a network that is off, cannot be unticked, so saving takes it away. */
function ShareDialog({ app }: { app: AppView }) {
  const chains = useEnabledChains();
  const [accounts, setAccounts] = useState<AccountRef[]>(
    app.shares.filter(({ chainRid }) => chains.some(({ rid }) => rid === chainRid)),
  );
  const [mayBroadcast, setMayBroadcast] = useState(app.mayBroadcast);
  const [mayRead, setMayRead] = useState(app.mayRead);
  return (
    <FormDialog
      title="Choose what it may ask"
      action="Save"
      onSubmit={() => call('bridge.share', { id: app.id, accounts, mayBroadcast, mayRead })}
    >
      <RequesterCard requester={app} />
      <AccountPicker first={accounts[0]?.chainRid} chosen={accounts} onChange={setAccounts} />
      {app.origin === null && <ReadCheckbox isSelected={mayRead} onChange={setMayRead} />}
      <BroadcastCheckbox isSelected={mayBroadcast} onChange={setMayBroadcast} />
    </FormDialog>
  );
}
