// npm runs this before it packs Pliant, and when it installs it from git or from a folder.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

/**
 * `npm install -g GIT-URL` passes -g on to the install that it runs in its temporary clone. That leaves a link to the
 * clone where the package belongs, npm unpacks through the link, and the package goes when the clone does.
 */
function replaceLinkToClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: isClone } = process.env;
  if (!isClone || !prefix) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (!existsSync(place) || realpathSync(place) !== realpathSync('.')) return;
  unlinkSync(place);
  mkdirSync(place);
}

replaceLinkToClone();
await import('./build.js');
