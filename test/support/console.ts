/** What the Console's screen does with `chr` lines, on one chain. */
export function consoleOf(wallet, chainRid = wallet.chainRid) {
  const fill = async (line) => (await wallet.call('console.paste', { chainRid, line, from: '' })).calls[0];
  return {
    ask: async (words) => wallet.call('console.query', { chainRid, call: await fill(`chr query ${words}`) }),
    async draft(lines, options) {
      const operations = await Promise.all(lines.map((words) => fill(`chr tx ${words}`)));
      const plain = { account: null, signers: [], keepFor: null };
      return wallet.call('console.draft', { chainRid, operations, ...plain, ...options });
    },
    rows: ({ answerId }, at = [], from = 0) => wallet.call('console.rows', { answerId, at, from }),
  };
}
