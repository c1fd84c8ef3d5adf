import './connected-apps.css';
import { useQuery } from '@tanstack/react-query';
import { ListChecks, LogOut, Unplug } from 'lucide-react';
import { useState } from 'react';
import type { AccountRef } from '../../shared/contract/call.ts';
import type { SiteLogins, SiteRights, SiteView } from '../../shared/contract/sites.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { AddressPicker } from '../approvals/address-picker.tsx';
import { RequesterIcon, SiteCard } from '../review/requester.tsx';
import { useReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { LastUse } from './last-use.tsx';

type EndLogins = (site: { origin: string; accounts: AccountRef[] }) => void;

export function ConnectedSites() {
  const show = useReview();
  // It stands here, because a site's row is gone once it is disconnected. Each account has a review of its own.
  const end = useAction(
    async ({ origin, accounts: [account, ...rest] }: Parameters<EndLogins>[0]): Promise<void> => {
      if (account)
        await show(await call('sites.endLogins', { origin, account }), () =>
          end.run({ origin, accounts: rest }),
        );
    },
  );
  const sites = useApiQuery('sites.list', {});
  const former = useApiQuery('sites.former', {});
  return (
    <>
      {sites.map((site) => (
        <SiteRow key={site.id} site={site} endLogins={end.run} />
      ))}
      {former.map((origin) => (
        <LeftLoginsRow key={origin} origin={origin} endLogins={end.run} />
      ))}
      <FailureNotice failure={end.failure} />
    </>
  );
}

function SiteRow({ site, endLogins }: { site: SiteView; endLogins: EndLogins }) {
  const { open } = useOverlays();
  const { origin, addresses, accounts, lastUsedAt, lostAccounts, refusal } = site;
  const { data: logins = [] } = useQuery(queryOf('sites.logins', { origin }));
  return (
    <Row
      icon={<RequesterIcon requester={site} />}
      title={origin}
      detail={
        <>
          {pluralize(addresses.length + accounts.length, 'account')} · <LastUse at={lastUsedAt} />
          <LoginList all={logins} />
          {lostAccounts.length > 0 && (
            <p className="app-trouble">
              It can no longer use {visible(lostAccounts.join(', '))}, whose keys have changed. Choose its
              accounts again.
            </p>
          )}
          {refusal && <p className="app-trouble">Its last request was refused. {visible(refusal)}</p>}
        </>
      }
    >
      <MoreMenu about={origin}>
        <MenuItem
          icon={ListChecks}
          label="Choose its accounts"
          onAction={() => open(<ShareDialog site={site} />)}
        />
        {logins.length > 0 && (
          <MenuItem
            icon={LogOut}
            label="End its logins"
            onAction={() => endLogins({ origin, accounts: accountsIn(logins) })}
          />
        )}
        <MenuItem
          destructive
          icon={Unplug}
          label="Disconnect"
          onAction={() => open(<DisconnectDialog site={site} endLogins={endLogins} />)}
        />
      </MoreMenu>
    </Row>
  );
}

/** A disconnected site stays in view for as long as it can still act. */
function LeftLoginsRow({ origin, endLogins }: { origin: string; endLogins: EndLogins }) {
  const { data: logins = [] } = useQuery(queryOf('sites.logins', { origin }));
  if (logins.length === 0) return null;
  return (
    <Row
      icon={<RequesterIcon requester={{ origin }} />}
      title={origin}
      detail={
        <>
          <p className="app-trouble">
            Disconnected, but its logins have not ended. They are also under Access.
          </p>
          <LoginList all={logins} />
        </>
      }
    >
      <Button onPress={() => endLogins({ origin, accounts: accountsIn(logins) })}>End its logins</Button>
    </Row>
  );
}

/** Those whose chain does not answer come last, so that they hold up no other. */
function accountsIn(all: SiteLogins[]): AccountRef[] {
  return all.toSorted((a, b) => b.logins.length - a.logins.length).map(({ account }) => account);
}

function LoginList({ all }: { all: SiteLogins[] }) {
  return all.flatMap(({ account, place, logins, trouble }) =>
    trouble ? (
      <p key={account.chainRid + account.accountId}>
        It may have a login to {visible(place)}, which cannot be asked now.
      </p>
    ) : (
      logins.map(({ id, sentence }) => (
        <p key={account.chainRid + account.accountId + id}>
          Login to {visible(place)}: {visible(sentence)}
        </p>
      ))
    ),
  );
}

function ShareDialog({ site: { id, origin, addresses, accounts } }: { site: SiteView }) {
  const [chosen, setChosen] = useState<SiteRights>({ addresses, accounts });
  return (
    <FormDialog
      title="Choose its accounts"
      action="Save"
      onSubmit={() => call('sites.share', { id, ...chosen })}
    >
      <SiteCard origin={origin} />
      <AddressPicker chosen={chosen} onChange={setChosen} />
    </FormDialog>
  );
}

/** Disconnecting waits for no chain. */
function DisconnectDialog({ site: { id, origin }, endLogins }: { site: SiteView; endLogins: EndLogins }) {
  const { data: logins } = useQuery({ ...queryOf('sites.logins', { origin }), refetchOnMount: 'always' });
  const [endsLogins, setEndsLogins] = useState(true);
  async function disconnect() {
    await call('sites.disconnect', { id });
    if (endsLogins) endLogins({ origin, accounts: accountsIn(logins ?? []) });
  }
  return (
    <FormDialog destructive title="Disconnect this site?" action="Disconnect" onSubmit={disconnect}>
      <SiteCard origin={origin} />
      <p>It can ask for nothing more until you connect it again.</p>
      {logins?.length !== 0 && (
        <p>A login keeps working until it expires, or you end it here or under Access.</p>
      )}
      {logins && logins.length > 0 && (
        <>
          <div className="small">
            <LoginList all={logins} />
          </div>
          <Checkbox isSelected={endsLogins} onChange={setEndsLogins}>
            End its logins too, after a review
          </Checkbox>
        </>
      )}
    </FormDialog>
  );
}
