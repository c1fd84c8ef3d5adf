import type { Input } from '../../shared/contract/index.ts';
import { pluralize } from '../../shared/plural.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery, useSetter } from '../api/hooks.ts';
import { useHasPassphrase } from '../api/wallet.ts';
import { BackupSection } from '../backup/backup.tsx';
import { Button } from '../ui/button.tsx';
import { optionsOf, SegmentedControl, Select, Switch } from '../ui/choice.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { DescriptionItem, DescriptionList, Page, Row, Section } from '../ui/page.tsx';
import { RemovePassphraseDialog, SetPassphraseDialog } from './passphrase-dialogs.tsx';

const THEMES = optionsOf(['system', 'System'], ['light', 'Light'], ['dark', 'Dark']);
const IDLE_MINUTES = [1, 5, 10, 30, 60, 240];

export function SettingsScreen() {
  const { theme, lockAfterMinutes, notifyOnArrival, staysInTray, developerMode } = useApiQuery(
    'settings.get',
    {},
  );
  const autostart = useApiQuery('settings.autostart', {});
  const setAutostart = useSetter((isOn: boolean) => call('settings.setAutostart', { isOn }));
  const { version, electron, dataFolder, releases } = useApiQuery('system.about', {});
  const status = useApiQuery('vault.status', {});
  const inFile = 'store' in status && status.store === 'file';
  const hasPassphrase = useHasPassphrase();
  const { open, toast } = useOverlays();
  const report = useAction(() => call('system.copyDiagnostics', {}).then(() => toast('Diagnostics copied')));
  const update = useSetter((change: Input<'settings.update'>) => call('settings.update', change));
  const idleTimes = [...new Set([...IDLE_MINUTES, lockAfterMinutes])].map((minutes) => ({
    id: String(minutes),
    value: minutes,
    text: minutes % 60 === 0 ? pluralize(minutes / 60, 'hour') : pluralize(minutes, 'minute'),
  }));
  return (
    <Page title="Settings">
      <FailureNotice failure={update.failure ?? setAutostart.failure} />
      <Section title="Appearance">
        <Row title="Theme">
          <SegmentedControl
            hideLabel
            label="Theme"
            options={THEMES}
            chosen={theme}
            onChange={(theme) => update.run({ theme })}
          />
        </Row>
      </Section>
      <Section title="Notifications">
        <Row
          title="When tokens arrive, or an app’s login pays"
          detail="While the wallet is locked, a notification names no amount and no account. Alarms are always shown."
        >
          <Switch
            label="Notify when tokens arrive"
            isSelected={notifyOnArrival}
            onChange={(notifyOnArrival) => update.run({ notifyOnArrival })}
          />
        </Row>
        <Row
          title="Keep watching when the window is closed"
          detail="Latchkey stays in the tray, and raises an alarm if someone else uses an account."
        >
          <Switch
            label="Keep watching when the window is closed"
            isSelected={staysInTray}
            onChange={(staysInTray) => update.run({ staysInTray })}
          />
        </Row>
        <Row
          title="Start with the computer"
          detail={
            staysInTray ? 'It starts in the tray, with no window.' : 'Its window opens when you log in.'
          }
        >
          <Switch
            label="Start with the computer"
            isSelected={autostart}
            onChange={(isOn) => setAutostart.run(isOn)}
          />
        </Row>
      </Section>
      <Section title="Security">
        <Row
          title="Passphrase"
          detail={
            hasPassphrase
              ? 'Asked for to unlock the wallet, and again to reveal a secret.'
              : 'None is set, so the wallet never locks: anyone who uses this computer as you can spend.'
          }
        >
          {hasPassphrase && !inFile && (
            <Button variant="quiet" onPress={() => open(<RemovePassphraseDialog />)}>
              Remove
            </Button>
          )}
          <Button onPress={() => open(<SetPassphraseDialog changing={hasPassphrase} />)}>
            {hasPassphrase ? 'Change passphrase' : 'Set a passphrase'}
          </Button>
        </Row>
        {hasPassphrase && (
          <Row
            title="Lock when idle for"
            detail="It also locks when the computer sleeps or its screen locks."
          >
            <Select
              hideLabel
              label="Lock when idle for"
              options={idleTimes}
              chosen={String(lockAfterMinutes)}
              onChange={(lockAfterMinutes) => update.run({ lockAfterMinutes })}
            />
          </Row>
        )}
      </Section>
      <BackupSection />
      <Section title="Advanced">
        <Row
          title="Developer mode"
          detail="Adds the Console, and shows chain RIDs, hash versions, ports and derivation paths."
        >
          <Switch
            label="Developer mode"
            isSelected={developerMode}
            onChange={(developerMode) => update.run({ developerMode })}
          />
        </Row>
      </Section>
      <Section title="About">
        <div className="padded">
          <DescriptionList>
            <DescriptionItem label="Version">
              Latchkey {version} on Electron {electron}
            </DescriptionItem>
            <DescriptionItem label="Keys">
              {inFile ? 'Sealed in a file in the data folder' : 'Sealed in this computer’s keychain'}
            </DescriptionItem>
            <DescriptionItem label="Data folder">
              <code>{dataFolder}</code>
            </DescriptionItem>
          </DescriptionList>
        </div>
        <Row
          title="Updates"
          detail={`Latchkey does not update itself.${releases ? '' : ' This copy was built from source.'}`}
        >
          {releases && <Button onPress={() => call('system.openReleases', {})}>See the releases</Button>}
        </Row>
        <Row
          title="Diagnostics"
          detail="Versions and the latest log lines, for a bug report. They name no key or account."
        >
          <Button onPress={() => report.run()}>Copy diagnostics</Button>
        </Row>
      </Section>
    </Page>
  );
}
