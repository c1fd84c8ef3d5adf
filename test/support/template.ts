/** The parts of a `config.template.xml` with one chain. */
export const app = (module, args = '') => `<app module="${module}">${args}</app>`;

export const config = (height, content) => `<config height="${height}">${content}</config>`;

export const template = (configs, { iid = 0, wipe = false } = {}) => `<run wipe-db="${wipe}">
  <nodes>
    <config src="../../node-config.properties" add-signers="true" />
  </nodes>
  <chains>
    <!-- One dapp, in its versions. -->
    <chain name="Shop" iid="${iid}">
      ${configs.join('\n      ')}
    </chain>
  </chains>
</run>
`;
