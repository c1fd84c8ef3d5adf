import { createServer, type Socket } from 'node:net';
import { Request, Response } from 'cosmjs-types/tendermint/abci/types';
import * as z from 'zod';
import { fromJsonText } from '../../../shared/json.ts';
import { listenOnLoopback } from '../../io/http-server.ts';
import { withLength } from '../comet/protobuf.ts';
import type { Application } from './application.ts';

/** CometBFT's own limit for a block. */
const MAX_MESSAGE_BYTES = 101 * 2 ** 20;
const MAX_LENGTH_BYTES = 4;
const APP_VERSION = 1n;
const PROPOSAL = { accept: 1, reject: 2 };
const AppState = z.object({ quotas: z.unknown().default({}) });

/**
 * Serves the application to CometBFT, which opens four connections. `fail` is given a fault of the application,
 * after which the process must end. A connection that breaks, or is not CometBFT's, is only dropped.
 */
export async function serveAbci(app: Application, port: number, fail: (error: unknown) => void) {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    serveConnection(app, socket).catch(fail);
  });
  // ABCI does not ask who is calling, so it stays on this computer.
  const listening = await listenOnLoopback(server, port, 'The relay');
  return {
    port: listening.port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

async function serveConnection(app: Application, socket: Socket): Promise<void> {
  for await (const request of requestsOn(socket)) {
    // CometBFT ends each run of requests with a flush, so their answers can share a packet.
    if (!socket.writableCorked) socket.cork();
    const response = await respond(app, request);
    socket.write(withLength(Response.encode(response).finish()));
    if (request.flush || response.exception) socket.uncork();
    if (response.exception) return;
  }
}

/** Each message follows its length as a varint, and may come in any number of pieces. */
async function* requestsOn(socket: Socket): AsyncGenerator<Request> {
  let pieces: Buffer[] = [];
  let [held, needed] = [0, 1];
  try {
    for await (const piece of socket) {
      pieces.push(piece);
      held += piece.length;
      if (held < needed) continue;
      let rest = Buffer.concat(pieces);
      let frame = frameAt(rest);
      for (; frame.end <= rest.length; frame = frameAt(rest)) {
        yield Request.decode(rest.subarray(frame.start, frame.end));
        rest = rest.subarray(frame.end);
      }
      if (frame.end > MAX_MESSAGE_BYTES) return;
      [pieces, held, needed] = [[rest], rest.length, frame.end];
    }
  } catch {
    socket.destroy();
  }
}

/** Where the first message lies. If even its length is not all there, it ends one byte further on. */
function frameAt(bytes: Uint8Array): { start: number; end: number } {
  let length = 0;
  for (const [i, byte] of bytes.entries()) {
    if (i === MAX_LENGTH_BYTES) return { start: i, end: Number.POSITIVE_INFINITY };
    length += (byte & 0x7f) * 128 ** i;
    if (byte < 0x80) return { start: i + 1, end: i + 1 + length };
  }
  return { start: 0, end: bytes.length + 1 };
}

async function respond(app: Application, request: Request): Promise<Response> {
  const { echo, initChain, checkTx, prepareProposal, processProposal, finalizeBlock, query } = request;
  const reply = Response.fromPartial;
  if (request.flush) return reply({ flush: {} });
  if (echo) return reply({ echo });
  if (checkTx) return reply({ checkTx: await app.checkTx(checkTx.tx) });
  if (request.info) {
    const { height, hash } = app.info();
    return reply({
      info: { appVersion: APP_VERSION, lastBlockHeight: BigInt(height), lastBlockAppHash: hash },
    });
  }
  if (initChain) {
    const genesis = AppState.safeParse(fromJsonText(Buffer.from(initChain.appStateBytes).toString() || '{}'));
    // A state that cannot be read must not pass for one that sets no quotas.
    const quotas = genesis.success ? genesis.data.quotas : null;
    return reply({ initChain: { appHash: app.initChain(initChain.chainId, quotas) } });
  }
  if (prepareProposal) {
    const { txs, time, maxTxBytes } = prepareProposal;
    return reply({
      prepareProposal: { txs: await app.prepareProposal(txs, millisecondsOf(time), Number(maxTxBytes)) },
    });
  }
  if (processProposal) {
    const isValid = await app.processProposal(processProposal.txs, millisecondsOf(processProposal.time));
    return reply({ processProposal: { status: isValid ? PROPOSAL.accept : PROPOSAL.reject } });
  }
  if (finalizeBlock) {
    const { txs, time, height } = finalizeBlock;
    const { results, hash } = app.finalizeBlock(txs, millisecondsOf(time), Number(height));
    return reply({ finalizeBlock: { txResults: results, appHash: hash } });
  }
  if (request.commit) {
    app.commit();
    return reply({ commit: {} });
  }
  if (query) {
    const { height, ...answer } = app.query(query.path, query.data);
    return reply({ query: { ...answer, height: BigInt(height) } });
  }
  // Any peer may ask for snapshots, and an exception would stop CometBFT.
  if (request.listSnapshots) return reply({ listSnapshots: {} });
  if (request.loadSnapshotChunk) return reply({ loadSnapshotChunk: {} });
  return reply({ exception: { error: 'A relay uses neither state sync nor vote extensions.' } });
}

function millisecondsOf({ seconds, nanos }: { seconds: bigint; nanos: number }): number {
  return Number(seconds) * 1000 + Math.floor(nanos / 1e6);
}
