/** A GTV value is one of these context tags around one ordinary DER element. */
export const Tag = {
  null: 0xa0,
  bytes: 0xa1,
  text: 0xa2,
  integer: 0xa3,
  dict: 0xa4,
  array: 0xa5,
  bigInteger: 0xa6,
} as const;

export const Der = {
  integer: 0x02,
  octets: 0x04,
  null: 0x05,
  utf8: 0x0c,
  sequence: 0x30,
} as const;
