import type { LatchkeyError } from '../../../shared/errors.ts';
import { withoutLinks } from '../../../shared/text.ts';
import {
  MalformedReplyError,
  NodeDeclinedError,
  NodeUnreachableError,
  ReplyTooLargeError,
  RequestRefusedError,
  UnknownChainError,
} from '../errors.ts';
import { decodeBoundedGtv } from '../gtv/decode.ts';
import { fromJson, hasTooManyValues, MAX_JSON_VALUES } from '../gtv/json.ts';
import { type Gtv, MAX_VALUES, TooManyValuesError } from '../gtv/value.ts';
import { describeMismatch } from '../mismatch.ts';
import { ABORT_EARLY, type Shape } from '../shapes.ts';
import type { NodeRequest, Reply } from './exchange.ts';

/** A longer body is not read as a node's error. */
const MAX_ERROR_BYTES = 256 * 1024;

/** A request, and how to understand what comes back. */
export interface Call<T> extends NodeRequest {
  /** Tells queries apart, which share one path. */
  queryName?: string;
  /** Throws a `NodeError` if the node is at fault, and another error if the request is. */
  read(reply: Reply): T;
  /** What honest nodes agree on. A call without one is never put to a vote. */
  voteKey?(answer: T, reply: Reply): string;
  /** Puts it to a vote under any strategy. */
  byMajority?: boolean | undefined;
  /** True of an answer that a node may give only because it is behind, so that others are asked too. */
  mayBeStale?(answer: T): boolean;
  /** The node that knows most about it, which is asked first unless it rests. */
  firstNode?: string | undefined;
  /** How to ask a node whose reply shows that it is too old for this request. */
  older?: { isNeeded(reply: Reply): boolean; call(): Call<T> };
}

export function readGtv(reply: Reply): Gtv {
  if (reply.status !== 200) throw statusError(reply);
  try {
    return decodeBoundedGtv(reply.body);
  } catch (cause) {
    if (cause instanceof TooManyValuesError) throw tooManyValues(reply, MAX_VALUES);
    throw malformed(reply, 'it is not valid GTV', cause);
  }
}

export function readJson<T>(reply: Reply, shape: Shape<T>): T {
  if (reply.status !== 200) throw statusError(reply);
  if (hasTooManyValues(reply.body)) throw tooManyValues(reply, MAX_JSON_VALUES);
  let value: unknown;
  try {
    value = JSON.parse(reply.body.toString());
  } catch (cause) {
    throw malformed(reply, 'it is not valid JSON', cause);
  }
  return parseReply(reply.node, value, shape);
}

/** JSON that stands for a GTV value, with all the digits of its integers. */
export function readExactJson(reply: Reply): Gtv {
  if (reply.status !== 200) throw statusError(reply);
  if (hasTooManyValues(reply.body)) throw tooManyValues(reply, MAX_JSON_VALUES);
  const value = fromJson(reply.body);
  if (value === undefined) throw malformed(reply, 'it is not valid JSON');
  return value;
}

function tooManyValues({ node }: Reply, limit: number): ReplyTooLargeError {
  return new ReplyTooLargeError(node, `it holds more than ${limit.toLocaleString('en')} values`);
}

export function parseReply<T>(node: string, value: unknown, shape: Shape<T>): T {
  const parsed = shape.safeParse(value, ABORT_EARLY);
  if (parsed.success) return parsed.data;
  // The place of a mismatch can hold a dict's keys, which the node chose.
  const fault = withoutLinks(describeMismatch(parsed.error)).slice(0, 200);
  throw new MalformedReplyError(node, fault, { cause: parsed.error });
}

export function malformed(reply: Reply, fault: string, cause?: unknown): MalformedReplyError {
  return new MalformedReplyError(reply.node, isWebPage(reply) ? 'it is a web page' : fault, { cause });
}

/** The error for a status that the call gives no meaning of its own. */
export function statusError(reply: Reply): LatchkeyError {
  const { node, status } = reply;
  const details = { nodeWords: readErrorBody(reply)?.words };
  if (status === 503 || status === 429) return new NodeUnreachableError(node, 'busy', details);
  if (status >= 500 || status === 408) return new NodeUnreachableError(node, 'fault', details);
  if (status === 400 && details.nodeWords) return new RequestRefusedError(details);
  if (status === 404 && isCutShort(reply)) return malformed(reply, 'it is cut short');
  if (status === 404) return new UnknownChainError(node, details);
  if (status >= 400) return new NodeDeclinedError(node, status, details);
  return malformed(reply, `it has the status ${status}`);
}

/** A node words an error as JSON, as a GTV text or as a GTV dict. A proxy's error page is none of them. */
export function readErrorBody(reply: Reply): { words: string; code?: unknown } | undefined {
  const content = errorContent(reply);
  if (typeof content === 'string') return { words: content };
  if (typeof content !== 'object' || content === null || !('error' in content)) return undefined;
  const code = 'code' in content ? content.code : undefined;
  return typeof content.error === 'string' ? { words: content.error, code } : undefined;
}

/** A 404 stands for a missing chain, a missing transaction and a missing route alike. */
function saysChainIsUnknown(reply: Reply): boolean {
  return /find blockchain/i.test(readErrorBody(reply)?.words ?? '');
}

export function lacksRoute(reply: Reply): boolean {
  return reply.status === 404 && !saysChainIsUnknown(reply) && !isWebPage(reply) && !isCutShort(reply);
}

/** It begins as JSON or GTV and does not end so. What it would have said is not known. */
function isCutShort(reply: Reply): boolean {
  const [first = 0] = reply.body;
  return (first >= 0x80 || first === '{'.charCodeAt(0)) && errorContent(reply) === undefined;
}

function errorContent({ body }: Reply): unknown {
  if (body.length > MAX_ERROR_BYTES) return undefined;
  try {
    // Every GTV tag is above ASCII.
    return (body[0] ?? 0) >= 0x80 ? decodeBoundedGtv(body) : JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

function isWebPage({ contentType }: Reply): boolean {
  return contentType.includes('html');
}
