import { fromHex } from '../../../shared/bytes.ts';
import { type Gtv, type GtvDict, integer, setEntry } from '../../postchain/gtv/value.ts';
import { isHex } from '../dapp/types.ts';
import { attribute, childrenOf, type Element } from './elements.ts';

/** Reads GtvML, the XML in which Postchain writes values. */
export function toValue(element: Element): Gtv {
  const word = element.text.trim();
  const whole = () =>
    /^[-+]?\d{1,1000}$/.test(word) ? BigInt(word) : element.refuse('holds no whole number');
  switch (element.name) {
    case 'null':
      return null;
    case 'string':
      return element.text;
    case 'int':
      return BigInt.asIntN(64, whole()) === whole() ? integer(whole()) : element.refuse('is beyond 64 bits');
    case 'bigint':
      return whole();
    case 'bytea':
      return isHex(word) ? fromHex(word) : element.refuse('holds no hex');
    case 'array':
      return element.children.map(toValue);
    case 'dict':
      return entriesOf(element, 'entry');
    default:
      return element.refuse(
        'is no value: expected <string>, <int>, <bigint>, <bytea>, <null>, <array> or <dict>',
      );
  }
}

/** The children of that name, each with a `key` and one value. */
export function entriesOf(element: Element, name: string): GtvDict {
  const dict: GtvDict = {};
  for (const entry of childrenOf(element, name)) {
    const key = attribute(entry, 'key');
    if (Object.hasOwn(dict, key)) entry.refuse('is there twice');
    setEntry(dict, key, valueIn(entry));
  }
  return dict;
}

export function valueIn(element: Element): Gtv {
  const [value, second] = element.children;
  return value && !second
    ? toValue(value)
    : element.refuse('must hold one value, such as <string>…</string>');
}
