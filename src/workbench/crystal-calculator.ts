// The workbench's hold on the crystal service: one calculation at a time, and nothing sent or scored twice.
import { Serial } from '../base/serial';
import type { Task } from '../base/task';
import type { CrystalScore } from '../density/crystal/score';
import type { Diffraction } from './diffraction';
import type { Host } from './host';
import type { ModelSnapshot } from './open-model';
import type { CrystalRequest, CrystalResult } from './services/crystal';
import { Service } from './services/service';

/** All that a calculation depends on. */
export type Basis = Pick<Diffraction, 'name' | 'data' | 'radiation'> & Atoms;
type Atoms = Pick<ModelSnapshot, 'prepared' | 'positions'>;

export function basisOf({ name, data, radiation }: Diffraction, { prepared, positions }: Atoms): Basis {
  return { name, data, radiation, prepared, positions };
}

export const sameData = (a: Basis | undefined, b: Pick<Basis, 'data' | 'radiation'>): boolean =>
  a?.data === b.data && a.radiation === b.radiation;

export const sameBasis = (a: Basis | undefined, b: Basis): boolean =>
  sameData(a, b) && a?.prepared === b.prepared && a.positions === b.positions;

export class CrystalCalculator {
  private readonly service: Service<'crystal'>;
  private readonly turns = new Serial();
  private readonly scores = new WeakMap<Float64Array, { basis: Basis; score: CrystalScore }>();
  private held: { basis: Basis; generation: number } | undefined;

  constructor(host: Host) {
    this.service = new Service(host, 'crystal');
  }

  calculate(basis: Basis, wanted: Pick<CrystalRequest, 'shown' | 'pulling'>, task: Task): Promise<CrystalResult> {
    const { service } = this;
    const { name, data, radiation, prepared, positions } = basis;
    const work = async (): Promise<CrystalResult> => {
      const { held } = this;
      if (held?.generation !== service.generation || held.basis.data !== data || held.basis.prepared !== prepared) {
        await service.call('hold', { name, observations: data.observations, structure: prepared.structure }, task);
        this.held = { basis, generation: service.generation };
      }
      const result = await service.call('calculate', { positions, radiation, ...wanted }, task);
      this.scores.set(positions, { basis, score: result.score });
      return result;
    };
    return this.turns.run(() => service.retrying(work));
  }

  async score(basis: Basis, task: Task): Promise<CrystalScore> {
    const known = await this.turns.run(() => this.scores.get(basis.positions));
    if (known && sameBasis(known.basis, basis)) return known.score;
    return (await this.calculate(basis, { shown: false, pulling: false }, task)).score;
  }
}
