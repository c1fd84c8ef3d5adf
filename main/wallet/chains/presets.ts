import { DEFAULT_FAILOVER, type Explorer } from '../../../shared/contract/network-settings.ts';
import { ChainRid } from '../../../shared/ids.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';

export const SANDBOX = 'sandbox';

/** What a network has until it is given something else. */
export const PLAIN = {
  enabled: false,
  directoryRid: null,
  failover: DEFAULT_FAILOVER,
  explorer: { chain: '', account: '', transaction: '' },
};

/**
 * Always listed, and off until the user turns one on. Their nodes only lead to their directory
 * chains. All else is read from those, so only those are pinned.
 */
export const PRESETS: NetworkRecord[] = [
  {
    ...PLAIN,
    id: SANDBOX,
    name: 'Sandbox',
    kind: 'sandbox',
    nodeUrls: [],
    // That of a folder from release 0.1.0. Connections use the one that the running sandbox tells.
    directoryRid: ChainRid.parse('0CB546242A7C557684290896A658245F273E667E17B6FC020666B0CDE4136DC0'),
  },
  {
    ...PLAIN,
    id: 'testnet',
    name: 'Chromia testnet',
    kind: 'testnet',
    nodeUrls: [0, 1, 2, 3].map((node) => `https://node${node}.testnet.chromia.com:7740`),
    directoryRid: ChainRid.parse('6F1B061C633A992BF195850BF5AA1B6F887AEE01BB3F51251C230930FB792A92'),
    explorer: chromiaExplorer('testnet'),
  },
  {
    ...PLAIN,
    id: 'mainnet',
    name: 'Chromia mainnet',
    kind: 'mainnet',
    nodeUrls: [
      'https://system.chromaway.com',
      'https://chromia.validatrium.club',
      'https://chroma.node.monster:7741',
      'https://chromia-mainnet-systemnode-1.stakin-nodes.com',
    ],
    directoryRid: ChainRid.parse('7E5BE539EF62E48DDA7035867E67734A70833A69D2F162C457282C319AA58AE4'),
    explorer: chromiaExplorer('mainnet'),
  },
];

/** A preset's pin is the program's own, whatever the database or a backup says. */
export function withPresets(stored: NetworkRecord[]): NetworkRecord[] {
  const presets = PRESETS.map((preset) => ({
    ...(stored.find(({ id }) => id === preset.id) ?? preset),
    directoryRid: preset.directoryRid,
  }));
  return [...presets, ...stored.filter(({ kind }) => kind === 'custom')];
}

function chromiaExplorer(network: string): Explorer {
  const chain = `https://explorer.chromia.com/${network}/{chain}`;
  return { chain, account: `${chain}/account/{id}`, transaction: `${chain}/transaction/{id}` };
}
