import { HDNodeWallet } from 'ethers';

/** The first of BIP-39's own vectors: 128 zero bits. */
export const ABANDON = `${'abandon '.repeat(11)}about`;
/** The second: sixteen times 7F. */
export const LEGAL = 'legal winner thank year wave sausage worth useful legal winner thank yellow';

export const ARCTIC = 'arctic live gadget display excess mandate sniff autumn people disorder affair horn';

/** A phrase and the key that chr's own tests expect `chr keygen` to make of it. */
export const CHR = {
  words:
    'picnic shove leader great protect table leg witness walk night cable caution about produce engage ' +
    'armor first burden olive violin cube gentle bulk train',
  privateKey: 'CE59E2F0E7342EFB12A889B4168E3C7D909EC858849C0CA5FFAB78541C22AB65',
  publicKey: '02AF635148608B9A18DF11241F1862624C3E7CCEDEC0864FEE00B3D4E7093CC4CF',
};

/** Twelve words of the list that fail the checksum. */
export const BAD_CHECKSUM = ABANDON.replace('about', 'abandon');

/** Also from chr's tests. It is no BIP-39 phrase, which chr does not mind. */
export const CHR_UNCHECKED = {
  words: CHR.words.replace('picnic', 'new'),
  privateKey: '7EEBCE9FF2339D21CA3F4A325C9968B0E6D197A2CADA421F7DB8DEFD02AB1429',
  publicKey: '02CCF1F5FF6A6E5C9A6E89716A67BC77BECEF4DA804BD3BCE3105D96EB3D1AD765',
};

/** Its password is "open sesame", and its key 32 times 11. */
export const KEYSTORE = {
  address: '19e7e376e7c213b7e7e7e46cc70a5dd086daff2a',
  id: '8f88585b-a3f4-440a-acae-f25513069666',
  version: 3,
  Crypto: {
    cipher: 'aes-128-ctr',
    cipherparams: { iv: '56cde5a7bffff088cf0cb8495a424e66' },
    ciphertext: '9dfe55c26d079b50c7e14ca0eda29210d8a66ddc64b7bd372eff5be074af8739',
    kdf: 'scrypt',
    kdfparams: {
      salt: '423a40248d540c3ed5ef8b580a75d37ce1cf6e25102b2790d0c91578d4225fdc',
      n: 4096,
      dklen: 32,
      p: 1,
      r: 8,
    },
    mac: '6d9fe1cd277ab28cf90a0fd38b4720165f1235b874389be07c0bb312266e8762',
  },
};

const bare = (hex) => hex.slice(2).toUpperCase();

/** A key on one of the documented paths, as ethers derives it. */
export function keyByEthers(words, scheme, index, bip39Passphrase = '') {
  const path = {
    chromia: `m/4409426'/0'/${index}'`,
    evm: `m/44'/60'/0'/0/${index}`,
    ledger: `m/44'/60'/${index}'/0/0`,
  }[scheme];
  const { address, publicKey, privateKey } = HDNodeWallet.fromPhrase(words, bip39Passphrase, path);
  return { id: bare(scheme === 'chromia' ? publicKey : address), privateKey: bare(privateKey), path };
}
