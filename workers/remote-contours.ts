// The page's hold on the contour worker. One that dies is replaced, and given the maps again.
import { wrap, type Remote } from 'comlink';
import { messageOf } from '../src/base/errors';
import type { Contour, ContourRequest } from '../src/density/contour';
import type { DensityGrid } from '../src/density/grid';
import type { ContourApi } from './contour';
import { OwnedWorker, retriedOnce } from './owned-worker';

export class RemoteContours {
  private readonly grids = new Map<number, DensityGrid>();
  private current = this.start();

  constructor(private readonly failed: (text: string) => void) {}

  hold(id: number, grid: DensityGrid): void {
    this.grids.set(id, grid);
    this.send(this.current.remote, id, grid);
  }

  release(id: number): void {
    this.grids.delete(id);
    void this.current.remote.release(id);
  }

  /** None, if a second worker fails at it too. */
  async contour(id: number, request: ContourRequest): Promise<Contour[]> {
    const once = (): Promise<Contour[]> => {
      if (this.current.owned.ended) this.current = this.start();
      return this.current.owned.call(() => this.current.remote.contour(id, request));
    };
    try {
      return await retriedOnce(once);
    } catch (error) {
      this.failed(`Map #${id} cannot be drawn here at this level. ${messageOf(error)}`);
      return [];
    }
  }

  private start(): { owned: OwnedWorker; remote: Remote<ContourApi> } {
    const worker = new Worker(new URL('./contour.ts', import.meta.url), { type: 'module' });
    const remote = wrap<ContourApi>(worker);
    for (const [id, grid] of this.grids) this.send(remote, id, grid);
    return { owned: new OwnedWorker(worker, 'Contouring'), remote };
  }

  /** With no shared memory a grid is copied, for which there may be no room. */
  private send(remote: Remote<ContourApi>, id: number, grid: DensityGrid): void {
    remote.hold(id, grid).catch((error: unknown) => this.failed(`Map #${id} cannot be drawn. ${messageOf(error)}`));
  }
}
