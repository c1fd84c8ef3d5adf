import { InvalidSettingError } from '../../main/postchain/errors.ts';
import { toNodeUrl } from '../../main/postchain/nodes/url.ts';
import { toRid } from '../../main/postchain/options.ts';
import { wholeNumber } from '../../main/postchain/settings.ts';
import { InvalidHexError } from '../../shared/bytes.ts';
import { ChainRid } from '../../shared/ids.ts';
import { UsageError } from './usage.ts';

type ChainValues = Partial<
  Record<'node' | 'directory', string[]> & Record<'directory-rid' | 'rid' | 'iid', string>
>;

/** The options that say where a chain is, as the client takes them. */
export function chainOf(values: ChainValues) {
  if ((values.rid === undefined) === (values.iid === undefined)) {
    throw new UsageError('Say which chain: give either --rid or --iid.');
  }
  const urls = (given: string[]) => given.map(toNodeUrl);
  const rid = (hex: string) => toRid(ChainRid, hex);
  return {
    nodeUrls: optionValue('node', values.node, urls),
    directoryNodeUrls: optionValue('directory', values.directory, urls),
    directoryRid: optionValue('directory-rid', values['directory-rid'], rid),
    chainRid: optionValue('rid', values.rid, rid),
    chainIid: optionValue('iid', values.iid, numberFrom(0)),
  };
}

export function numberFrom(least: number) {
  return (digits: string) => wholeNumber('It', /^\d+$/.test(digits) ? Number(digits) : -1, least);
}

/** A value that the client refuses is wrong usage. */
export function optionValue<Given, Value>(
  option: string,
  given: Given | undefined,
  parse: (given: Given) => Value,
) {
  try {
    return given === undefined ? undefined : parse(given);
  } catch (error) {
    const isBadValue = error instanceof InvalidSettingError || error instanceof InvalidHexError;
    throw isBadValue ? new UsageError(`--${option}: ${error.message}`) : error;
  }
}
