import { useState } from 'react';
import { DEFAULT_FAILOVER, type Failover } from '../../shared/contract/network-settings.ts';
import { checksByMajority, type NetworkView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { Checkbox, optionsOf, Select } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import type { ReadField } from '../ui/form.tsx';
import { Disclosure } from '../ui/notice.tsx';

type Strategy = Failover['strategy'];
type NumericSetting = Exclude<keyof Failover, 'strategy' | 'stickyNode' | 'byMajority'>;

const STRATEGIES = optionsOf<Strategy>(
  ['abort-on-error', 'Abort on error'],
  ['try-next-on-error', 'Try next on error'],
  ['single-endpoint', 'Single endpoint'],
  ['query-majority', 'Query majority'],
);

const DESCRIPTIONS: Record<Strategy, string> = {
  'abort-on-error': 'A node that is down is passed over. The first answer or refusal is believed.',
  'try-next-on-error': 'Also asks the next node when one refuses. The first answer is believed.',
  'single-endpoint': 'Each request stays with one node, and fails if that node does.',
  'query-majority':
    'Asks all nodes, and believes what more than two thirds say. It takes four nodes to outvote one that lies or is down.',
};

export function SettingsDialog({ network }: { network: NetworkView }) {
  const { id, kind, name, nodeUrls, directoryRid, failover, explorer } = network;
  const [strategy, setStrategy] = useState(failover.strategy);
  const [stickyNode, setSticky] = useState(failover.stickyNode);
  const [byMajority, setByMajority] = useState(checksByMajority(network));

  function save(field: ReadField) {
    const read = (name: NumericSetting) => Number(field(name).trim() || DEFAULT_FAILOVER[name]);
    return call('networks.update', {
      id,
      name: kind === 'custom' ? field('name') : undefined,
      nodes: kind === 'sandbox' ? undefined : field('nodes'),
      failover: {
        strategy,
        stickyNode,
        byMajority,
        attemptsPerEndpoint: read('attemptsPerEndpoint'),
        attemptInterval: read('attemptInterval'),
        unreachableDuration: read('unreachableDuration'),
        timeout: read('timeout'),
        connectionPoolSize: read('connectionPoolSize'),
      },
      explorer: { chain: field('chain'), account: field('account'), transaction: field('transaction') },
    });
  }

  const numberField = (name: NumericSetting, label: string) => (
    <Field
      name={name}
      label={label}
      inputMode="numeric"
      defaultValue={String(failover[name])}
      placeholder={String(DEFAULT_FAILOVER[name])}
    />
  );
  return (
    <FormDialog title={`Settings of ${visible(name)}`} action="Save" onSubmit={save}>
      {kind === 'custom' && <Field name="name" label="Name" defaultValue={name} />}
      {kind !== 'sandbox' && (
        <Field
          name="nodes"
          label={directoryRid ? 'System nodes' : 'Nodes'}
          variant="code"
          rows={4}
          defaultValue={nodeUrls.join('\n')}
          hint={kind === 'custom' ? 'One a line.' : 'One a line. Empty means those that come with Latchkey.'}
        />
      )}
      <div className="stack tight">
        <Select label="Failover" options={STRATEGIES} chosen={strategy} onChange={setStrategy} />
        <p className="small">
          {DESCRIPTIONS[strategy]}
          {strategy === 'query-majority' &&
            directoryRid &&
            ' That holds for the system nodes too, which say who the others are.'}
        </p>
      </div>
      {strategy !== 'query-majority' && (
        <div className="stack tight">
          <Checkbox isSelected={byMajority} onChange={setByMajority}>
            Check payments with a majority of the nodes
          </Checkbox>
          <p className="small">
            Most nodes must agree on a recipient’s account, an asset’s decimals and the like. All of them then
            see what you ask.
          </p>
        </div>
      )}
      <Disclosure title="Attempts and time-outs">
        <div className="stack">
          <div className="columns">
            {numberField('attemptsPerEndpoint', 'Attempts on each node')}
            {numberField('attemptInterval', 'Pause between them (ms)')}
          </div>
          <div className="columns">
            {numberField('timeout', 'Time-out (ms)')}
            {numberField('unreachableDuration', 'Rest after a failure (ms)')}
          </div>
          {numberField('connectionPoolSize', 'Requests at once, for each chain')}
          <Checkbox isSelected={stickyNode} onChange={setSticky}>
            Keep to one node until it fails
          </Checkbox>
        </div>
      </Disclosure>
      <Disclosure title="Explorer links">
        <div className="stack">
          <p className="small">
            Addresses that begin with https://. <code>{'{chain}'}</code> stands for the chain’s id, and{' '}
            <code>{'{id}'}</code> for the account’s or the transaction’s id.
          </p>
          <Field name="chain" label="A chain’s page" variant="code" defaultValue={explorer.chain} />
          <Field name="account" label="An account’s page" variant="code" defaultValue={explorer.account} />
          <Field
            name="transaction"
            label="A transaction’s page"
            variant="code"
            defaultValue={explorer.transaction}
          />
        </div>
      </Disclosure>
    </FormDialog>
  );
}
