// Sets models against a crystal's observations. It keeps what it was last sent, so a moved model costs only positions.
import { UserError } from '../../base/errors';
import type { Task } from '../../base/task';
import type { Observations } from '../../density/crystal/observations';
import { reflectionSet, type ReflectionSet } from '../../density/crystal/reflection-set';
import type { CrystalScore } from '../../density/crystal/score';
import type { Radiation } from '../../density/form-factors';
import type { DensityMap } from '../../density/grid';
import type { Structure } from '../../model/structure';
import { matchCrystal } from '../../validation/crystal-match';
import { phaseWithModel } from '../../validation/crystal-model';

interface CrystalSubject {
  readonly name: string;
  readonly observations: Observations;
  readonly structure: Structure;
}

export interface CrystalRequest {
  readonly positions: Float64Array;
  readonly radiation: Radiation;
  /** Whether to make the maps that are shown, and those that pull. */
  readonly shown: boolean;
  readonly pulling: boolean;
}

/** Each list is 2mFo−DFc and then mFo−DFc, or is empty if it was not asked for. */
export interface CrystalResult {
  readonly score: CrystalScore;
  readonly shown: readonly DensityMap[];
  readonly pulling: readonly DensityMap[];
}

interface CrystalService {
  hold(subject: CrystalSubject): void;
  calculate(request: CrystalRequest, task: Task): Promise<CrystalResult>;
}

export function crystalService(): CrystalService {
  let held: (CrystalSubject & { readonly set: ReflectionSet }) | undefined;
  return {
    hold(subject) {
      const match = matchCrystal(subject.structure.crystal, subject.observations, subject.name);
      if (match.fault !== undefined) throw new UserError(match.fault);
      held = { ...subject, set: reflectionSet(subject.observations, match.crystal) };
    },
    async calculate({ positions, radiation, ...wanted }, task) {
      if (!held) throw new Error('The crystal service holds no model.');
      const { name, structure, set } = held;
      const { score, density, difference } = await phaseWithModel(
        { ...structure, positions },
        set,
        { name, radiation },
        task,
      );
      const shown = wanted.shown ? [density('all'), difference('all')] : [];
      if (!wanted.pulling) return { score, shown, pulling: [] };
      const isSame = wanted.shown && set.free.length === 0;
      return { score, shown, pulling: isSame ? shown : [density('working'), difference('working')] };
    },
  };
}
