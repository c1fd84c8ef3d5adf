export interface SandboxOptions {
  /** 0, the default, takes any free port. */
  port?: number | undefined;
  /** How many addresses serve the chains, each as a node of the network. */
  nodes?: number | undefined;
  /** Without one, the chains live in memory. */
  dataDir?: string | undefined;
  /** Gives the chains other RIDs, which follow from it. */
  name?: string | undefined;
  /** A `config.template.xml`, whose chains run in place of the practice chains. */
  config?: string | undefined;
}

export interface SandboxChain {
  name: string;
  iid: number;
  rid: string;
  library: 'ft4' | 'ft3' | null;
}

/** Ids and keys are hex. */
export interface FundedAccount {
  id: string;
  chainRid: string;
  privateKey: string;
  publicKey: string;
  asset: { id: string; symbol: string; decimals: number };
  /** In the asset's smallest units. */
  balance: bigint;
}

export interface SandboxFacts {
  url: string;
  /** Of every node, beginning with `url`. */
  urls: string[];
  adminPrivateKey: string;
  /** The dapps, and then the system chains. */
  chains: SandboxChain[];
}

/** A chain is named by its number. Where that is left out, it is the first dapp. */
export interface SandboxControls {
  /** Makes a key, opens its account, and gives it 1,000 of the chain's token. */
  fundedAccount(iid?: number): Promise<FundedAccount>;
  /** Gives an account 1,000 more. */
  fund(accountId: string, iid?: number): Promise<void>;
  /** Moves the clock forward, and builds a block on each dapp, so that chain time has moved too. */
  advanceClock(milliseconds: number): Promise<void>;
  buildBlocks(count?: number, iid?: number): Promise<void>;
  /** Keeps posted transactions waiting, until `releaseBlocks`. */
  holdBlocks(iid?: number): Promise<void>;
  releaseBlocks(iid?: number): Promise<void>;
}

export interface Sandbox extends SandboxFacts, SandboxControls {
  close(): Promise<void>;
}

/** What the library asks of its process, and how that answers. */
export interface ControlRequest {
  id: number;
  method: keyof SandboxControls | 'start';
  args: unknown[];
}

export type ControlReply = { id: number } & ({ value: unknown } | { error: string });
