import type { NetworkKind } from '../../../shared/contract/networks.ts';
import { ChainRid } from '../../../shared/ids.ts';
import type { NetworkRecord } from '../../store/tables/networks.ts';

export const SANDBOX = 'sandbox';

/** Always listed, and off until the user turns one on. A public network's nodes only lead to its directory. */
export const PRESETS: NetworkRecord[] = [
  { id: SANDBOX, name: 'Sandbox', kind: 'sandbox', enabled: false, nodeUrls: [] },
  {
    id: 'testnet',
    name: 'Chromia testnet',
    kind: 'testnet',
    enabled: false,
    nodeUrls: [0, 1, 2, 3].map((node) => `https://node${node}.testnet.chromia.com:7740`),
  },
  {
    id: 'mainnet',
    name: 'Chromia mainnet',
    kind: 'mainnet',
    enabled: false,
    nodeUrls: [
      'https://system.chromaway.com',
      'https://chromia.validatrium.club',
      'https://chroma.node.monster:7741',
      'https://chromia-mainnet-systemnode-1.stakin-nodes.com',
    ],
  },
];

/** All else about a public network is read from its directory chain, so only that is pinned. */
export const DIRECTORIES: Partial<Record<NetworkKind, ChainRid>> = {
  testnet: ChainRid.parse('6F1B061C633A992BF195850BF5AA1B6F887AEE01BB3F51251C230930FB792A92'),
  mainnet: ChainRid.parse('7E5BE539EF62E48DDA7035867E67734A70833A69D2F162C457282C319AA58AE4'),
};
