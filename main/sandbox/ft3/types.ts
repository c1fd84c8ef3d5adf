import { type Gtv, isDict } from '../../postchain/gtv/value.ts';
import { struct } from '../dapp/records.ts';
import { exactInteger, gtv, list, bytes as realBytes, type Type, text } from '../dapp/types.ts';

/** FT3 is written for a Rell that takes hex text for bytes in operations too, and ft3-lib sends it so. */
export const bytes: Type<Uint8Array> = { ...realBytes, read: (value) => realBytes.read(value, 'lenient') };

/** An ordinary integer, read to all of its 64 bits. */
export const amount: Type<bigint> = {
  name: exactInteger.name,
  structure: exactInteger.structure,
  read: (value, strictness) => BigInt(String(exactInteger.read(value, strictness))),
};

const Pairs = list(struct('(text,gtv)', { key: text, value: gtv }));

/** A map comes as a dict or as a list of pairs. */
export const extra: Type<Map<string, Gtv>> = {
  name: 'map<text,gtv>',
  structure: { type: 'map', key: 'text', value: 'gtv' },
  read: (given, strictness) =>
    new Map(
      isDict(given)
        ? Object.entries(given)
        : Pairs.read(given, strictness).map(({ key, value }) => [key, value]),
    ),
};
