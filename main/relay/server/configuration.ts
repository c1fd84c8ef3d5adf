import { LOOPBACK } from '../../io/http-server.ts';

export interface CometOptions {
  name: string;
  rpcPort: number;
  p2pPort: number;
  /** As CometBFT writes them: `id@host:port`. */
  peers: string[];
  /** Whether all of its peers are on this computer. */
  isLocal: boolean;
}

/** Between hosts, CometBFT's own waits for a proposal and for votes are kept. */
const LOCAL_TIMEOUTS = `timeout_propose = "1s"
timeout_prevote = "500ms"
timeout_precommit = "500ms"
`;

/** CometBFT's `config.toml`. What is not set here keeps its default. */
export function cometConfiguration({ name, rpcPort, p2pPort, peers, isLocal }: CometOptions): string {
  return `moniker = "${name}"
log_level = "error"

[rpc]
# It asks nobody who they are. Reach it from other computers through a proxy.
laddr = "tcp://${LOOPBACK}:${rpcPort}"

[p2p]
laddr = "tcp://${isLocal ? LOOPBACK : '0.0.0.0'}:${p2pPort}"
persistent_peers = "${peers.join(',')}"
persistent_peers_max_dial_period = "5s"
pex = false
allow_duplicate_ip = true
addr_book_strict = false
flush_throttle_timeout = "10ms"

[consensus]
# An idle chain rests, but for the blocks that prove to clients that a batch has expired.
create_empty_blocks = false
create_empty_blocks_interval = "60s"
peer_gossip_sleep_duration = "10ms"
timeout_commit = "100ms"
${isLocal ? LOCAL_TIMEOUTS : ''}
# Clients build their proofs from these two.
[storage]
discard_abci_responses = false

[tx_index]
indexer = "kv"
`;
}
