// The autosave worker's keeper, as the workbench reaches it. The page gives it a new port when that worker is replaced.
import { wrap, type Remote } from 'comlink';
import { UserError } from '../src/base/errors';
import { asShared } from '../src/base/shared-array';
import type { KeeperLink } from '../src/workbench/session/keeper';

export function remoteKeeper(): KeeperLink & { use(port?: MessagePort): void } {
  let remote: Remote<KeeperLink> | undefined;
  let interrupt: (() => void) | undefined;
  return {
    use(port) {
      interrupt?.();
      remote = port && wrap<KeeperLink>(port);
    },
    take({ fresh, ...rest }) {
      void remote?.take({ ...rest, fresh: new Map([...fresh].map(([name, part]) => [name, asShared(part)])) });
    },
    setAside: () => void remote?.setAside(),
    carryOn: (id) => void remote?.carryOn(id),
    read: (id) =>
      new Promise<Awaited<ReturnType<KeeperLink['read']>>>((resolve, reject) => {
        interrupt = () => reject(new UserError('Autosave has stopped. Reload the page, and restore again.'));
        if (remote) remote.read(id).then(resolve, reject);
        else interrupt();
      }).finally(() => (interrupt = undefined)),
  };
}
