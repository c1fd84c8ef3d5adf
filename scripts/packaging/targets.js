/** What each system's packages are. @type {Partial<Record<NodeJS.Platform, string[]>>} */
const TARGETS = {
  linux: ['deb', 'tar.gz', 'AppImage'],
  darwin: ['dmg', 'zip'],
  win32: ['nsis', 'zip'],
};

/**
 * The targets to build, or why the request cannot be met.
 * @param {NodeJS.Platform} platform
 * @param {string[]} asked
 * @returns {{ targets: string[] } | { refusal: string }}
 */
export function chooseTargets(platform, asked) {
  const offered = TARGETS[platform];
  if (!offered) return { refusal: `There are no packages for ${platform}.` };
  const foreign = asked.find((target) => !offered.includes(target));
  if (foreign === undefined) return { targets: asked.length > 0 ? asked : offered };
  return { refusal: `"${foreign}" cannot be built on this system. Its targets are ${offered.join(', ')}.` };
}

/**
 * A Mac builds for both of its processors, and any other system for its own.
 * @param {NodeJS.Platform} platform
 * @param {string} own
 */
export function processorsOf(platform, own) {
  return platform === 'darwin' ? ['x64', 'arm64'] : [own];
}
