/**
 * Lets `npm install --global git+URL` build. npm prepares its clone with a second `npm install`, which inherits
 * `--global`. So that one fetches none of the build's tools, and puts a link to the clone where the package is about to
 * be unpacked, which would dangle once the clone is deleted.
 *
 * It also deletes what is unpacked there already. `bundleDependencies` in package.json is there so that nothing is:
 * npm unpacks a package that has a bundle before any of its dependencies.
 */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const { _PACOTE_NO_PREPARE_: isNpmsClone, npm_config_global_prefix, npm_execpath, npm_package_name } = process.env;

if (isNpmsClone) {
  const library = process.platform === 'win32' ? '' : 'lib';
  const installed = join(npm_config_global_prefix, library, 'node_modules', npm_package_name);
  if (existsSync(installed) && realpathSync(installed) === realpathSync('.')) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
  if (!existsSync('node_modules')) {
    const here = '--global=false --location=project --prefix=. --include=dev --include=optional --ignore-scripts';
    // npm takes `--allow-scripts` only along with `--global`, and the tools need no script.
    const env = { ...process.env, npm_config_allow_scripts: undefined };
    execFileSync(process.execPath, [npm_execpath, 'ci', '--no-audit', ...here.split(' ')], { env, stdio: 'inherit' });
  }
}
