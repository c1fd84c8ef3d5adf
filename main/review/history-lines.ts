import type { HistoryLine } from './operation.ts';

export const TRANSFERRED: HistoryLine = {
  title({ direction, party }) {
    const [verb, preposition] = direction === 'in' ? ['Received', 'from'] : ['Sent', 'to'];
    return party ? `${verb} ${preposition} ${party}` : verb;
  },
  noParty: 'No single account',
};

export const MINTED: HistoryLine = {
  title: ({ isSandbox }) => `Received from ${isSandbox ? 'the faucet' : 'the issuer'}`,
  noParty: 'Nobody: the tokens were newly minted',
};

export const REFUNDED: HistoryLine = {
  title: ({ party }) => (party ? `Taken back from ${party}` : 'Taken back'),
  noParty: 'Nobody: a transfer of yours came back',
};
