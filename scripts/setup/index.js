import { installElectron } from './electron.js';
import { installNpmPackages } from './packages.js';
import { installSystemPackages } from './system.js';

/**
 * Brings a fresh machine to where the project builds and runs, skipping what is already done.
 * @param {{ virtualDesktop: boolean, browser?: boolean }} needs
 */
export function setUp(needs) {
  installSystemPackages(needs);
  installNpmPackages();
  return installElectron();
}
