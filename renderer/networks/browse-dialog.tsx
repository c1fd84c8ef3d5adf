import { useSuspenseQuery } from '@tanstack/react-query';
import { Check, Plus, Radar, Square } from 'lucide-react';
import { useState } from 'react';
import type { OfferedChain, Scan } from '../../shared/contract/catalogue.ts';
import type { ChainView, NetworkView } from '../../shared/contract/networks.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { FullId } from '../ui/id.tsx';
import { NetworkBanner } from '../ui/network.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useClose } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';

const MAX_SHOWN = 100;

const normalize = (text: string) => text.toLowerCase().replace(/^0x|[\s_-]/g, '');

export function BrowseDialog({ network }: { network: NetworkView }) {
  return (
    <Dialog wide title="Chains" banner={<NetworkBanner kind={network.kind} chain={network.name} />}>
      <Catalogue id={network.id} />
    </Dialog>
  );
}

function Catalogue({ id }: { id: string }) {
  const offered = useSuspenseQuery({ ...queryOf('catalogue.list', { id }), gcTime: 0 }).data;
  const scan = useApiQuery('scans.get', { id });
  const added = useApiQuery('networks.list', {}).flatMap(({ chains }) => chains);
  const [search, setSearch] = useState('');
  const accountsOn = (chain: OfferedChain) => scan?.found.find(({ rid }) => rid === chain.rid)?.accounts ?? 0;
  // Rows keep their places while a scan runs, so that none moves under the pointer.
  const rank = (chain: OfferedChain) =>
    scan?.state !== 'running' && accountsOn(chain) > 0 ? 0 : !chain.running ? 3 : chain.system ? 2 : 1;
  const wanted = normalize(search.trim());
  const matches = offered
    .filter(({ name, rid }) => normalize(name).includes(wanted) || rid.toLowerCase().startsWith(wanted))
    .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name));
  return (
    <>
      <Field
        autoFocus
        label="Search by name or id"
        hint="A chain’s owner chooses its name, so compare the long id below the name, its RID, with the one on the app’s own site."
        value={search}
        onChange={setSearch}
      />
      <div className="card catalogue">
        <ul aria-label="Chains">
          {matches.slice(0, MAX_SHOWN).map((chain) => (
            <OfferedRow
              key={chain.rid}
              id={id}
              chain={chain}
              accounts={accountsOn(chain)}
              isUnreached={scan?.unreached.some(({ rid }) => rid === chain.rid) ?? false}
              home={added.find(({ rid }) => rid === chain.rid)?.network}
            />
          ))}
        </ul>
        {matches.length === 0 && <p className="muted padded">No chain matches.</p>}
        {matches.length > MAX_SHOWN && (
          <p className="muted padded">And {matches.length - MAX_SHOWN} more. Search to find one.</p>
        )}
      </div>
      <Scanner id={id} scan={scan} />
      <div className="actions">
        <Button variant="primary" onPress={useClose()}>
          Done
        </Button>
      </div>
    </>
  );
}

interface RowProps {
  id: string;
  chain: OfferedChain;
  accounts: number;
  isUnreached: boolean;
  /** The network in which the wallet has a chain with this RID. */
  home: ChainView['network'] | undefined;
}

function OfferedRow({
  id,
  chain: { rid, system, running, ...chain },
  accounts,
  isUnreached,
  home,
}: RowProps) {
  const isAdded = home?.id === id;
  const add = useAction(() => call('catalogue.add', { id, chainRid: rid }));
  const name = visible(chain.name.slice(0, 100));
  const title = (
    <>
      <bdi>{name}</bdi>
      {accounts > 0 && <Tag tone="accent">{pluralize(accounts, 'account')} of yours</Tag>}
      {system && <Tag>System</Tag>}
      {home && !isAdded && <Tag tone="caution">Same id as in {visible(home.name)}</Tag>}
      {!running && <Tag tone="caution">Not running</Tag>}
      {isUnreached && <Tag tone="caution">Could not be asked</Tag>}
    </>
  );
  return (
    <li aria-label={name}>
      <Row title={title} detail={<FullId id={rid} />}>
        <Button
          icon={isAdded ? Check : Plus}
          variant={isAdded ? 'quiet' : 'plain'}
          isDisabled={isAdded && !add.pending}
          isPending={add.pending}
          onPress={() => add.run()}
        >
          {isAdded ? 'Added' : 'Add'}
        </Button>
      </Row>
      <FailureNotice failure={add.failure} />
    </li>
  );
}

function Scanner({ id, scan }: { id: string; scan: Scan | null }) {
  const isRunning = scan?.state === 'running';
  const toggle = useAction(() => call(isRunning ? 'scans.stop' : 'scans.start', { id }));
  return (
    <>
      <div className="inline">
        <div className="grow">
          <p role="status" className="small">
            {scan
              ? summary(scan)
              : 'A scan asks every chain for your accounts, so all their nodes see your public keys.'}
          </p>
          {isRunning && <progress aria-label="Chains asked" max={scan.total} value={scan.asked} />}
        </div>
        <Button icon={isRunning ? Square : Radar} isPending={toggle.pending} onPress={() => toggle.run()}>
          {isRunning ? 'Stop' : 'Scan for my accounts'}
        </Button>
      </div>
      <FailureNotice failure={toggle.failure} />
    </>
  );
}

function summary({ state, asked, total, found, unreached }: Scan): string {
  return [
    `${state === 'stopped' ? 'Stopped after' : 'Asked'} ${asked} of ${pluralize(total, 'chain')}.`,
    found.length > 0
      ? `Your keys have accounts on ${found.length}.`
      : state !== 'running' && 'No account was found.',
    unreached.length > 0 && `${unreached.length} could not be asked.`,
  ]
    .filter(Boolean)
    .join(' ');
}
