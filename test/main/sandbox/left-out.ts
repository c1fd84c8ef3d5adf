// All that a replay does not compare, each with its reason. A step named here is still sent, and where the
// entry has `compare`, that much of its answer is still compared.
import { decodeHeader } from '../../../main/postchain/block.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { fromHex } from '../../../shared/bytes.ts';

const named =
  (...names) =>
  ({ step }) =>
    names.includes(step);

const asks =
  (name) =>
  ({ path, requestBodyHex }) =>
    path.startsWith('/query_gtv') && queryName(requestBodyHex) === name;

function queryName(hex = '') {
  return hex.startsWith('a5') && decodeGtv(fromHex(hex))[0];
}

function withoutBlockIds({ body }) {
  const shown = body.proof ? decodeGtv(fromHex(body.proof)) : body[0];
  const { blockHeader, header, witness, rid, prevBlockRID, ...rest } = shown;
  return { ...rest, ...decodeHeader(blockHeader ?? fromHex(header)), previousRid: null };
}

export const leftOut = [
  {
    covers: named('node status'),
    reason: 'It reports the state of consensus, which the sandbox does not run.',
  },
  {
    covers: named('tx_confirmation_time'),
    reason: 'This built-in query is broken on the recorded node, which answers with an SQL error.',
  },
  {
    covers: named('query_gtv with broken GTV', 'post broken GTV', 'cursor that is not GTV'),
    reason: "The message comes from the node's ASN.1 library. The sandbox gives its own decoder's.",
    compare: ({ status, type }) => ({ status, type }),
  },
  {
    covers: (step) =>
      named(
        'post the same while it is waiting',
        'poll the transaction that was posted twice',
        'status of the twice-posted transaction 2.5 s later',
      )(step) ||
      (step.step === 'post it a third time' && step.method === 'GET'),
    reason:
      'A second copy gets in while a real node builds the block that holds the first, and makes it read ' +
      '"rejected". The sandbox builds a block in one step, so it answers 409, and later "confirmed".',
  },
  {
    covers: ({ file, path }) => /^rest.*hash-v2$/.test(file) && /^\/blocks|Proof$/.test(path),
    reason:
      'No recording shows the first two blocks of this chain, and every later block id depends on them.',
    compare: withoutBlockIds,
  },
  {
    covers: (step) => step.file.startsWith('ft4') && asks('rell.get_app_structure')(step),
    reason:
      "It lists FT4's Rell functions and constants too. structure.test.ts compares every operation and query.",
  },
];
