// The command that colours a model residue by residue.
import { UserError } from '../../base/errors';
import { MEASURE_NAMES, MEASURES, type Measure } from '../../fitting/superposition/measures';
import { mean, quantile } from '../../math/statistics';
import { atomsOf } from '../../model/masks';
import { plddtOf } from '../../restraints/confidence';
import { currentComparison } from '../comparisons';
import type { Colouring } from '../events/comparison';
import type { OpenModel } from '../open-model';
import { command, type CommandContext } from './command';
import { settleMaps } from './map-arguments';
import { choice, ID, number, optional } from './parameters';

/** With no range, one is taken from the values. */
type Source = (
  context: CommandContext,
  id: number | undefined,
) => Promise<{ model: OpenModel } & Omit<Colouring, 'name' | 'range'> & Partial<Pick<Colouring, 'range'>>>;

function fromComparison(measure: Measure): Source {
  return async ({ document }, id) => {
    const { model, target, result } = currentComparison(document, id);
    const [values, { title, unit, signed }] = [result.series[measure], MEASURES[measure]];
    if (!values)
      throw new UserError(`The last comparison has no ${measure}. It has ${Object.keys(result.series).join(', ')}.`);
    return { model, title, unit, values, stress: signed ? 'both' : 'high', follows: [model.id, target.id] };
  };
}

function fromFit(score: 'correlation' | 'qScore', title: string): Source {
  return async (context, id) => {
    const { document, simulator, followers, task } = context;
    await settleMaps(context);
    const model = document.model(id);
    const snapshot = await simulator.withSettled(model, task, () => model.snapshot());
    const { rows, summary } = await followers.validation.assess(model, snapshot, task);
    if (!summary.fit) throw new UserError(summary.notes.at(0) ?? 'Open a map to score the model against.');
    const values = Float64Array.from(rows, ({ fit }) => fit?.[score] ?? NaN);
    return { model, title, unit: '', values, stress: 'low', follows: [model.id] };
  };
}

const SOURCES: Readonly<Record<string, Source>> = {
  async bfactor({ document }, id) {
    const model = document.model(id);
    const { atoms, residues } = model.structure;
    const values = Float64Array.from(residues.name, (_, residue) => {
      const own = atomsOf(model.structure, [residue]).filter((atom) => !atoms.added[atom]);
      return mean(Array.from(own, (atom) => atoms.bFactor[atom]));
    });
    return { model, title: 'Mean B', unit: 'Å²', values, stress: 'high' };
  },
  async plddt({ document }, id) {
    const model = document.model(id);
    return {
      model,
      title: 'pLDDT',
      unit: '',
      values: plddtOf(model.content.prepared),
      range: [50, 100],
      stress: 'low',
    };
  },
  correlation: fromFit('correlation', 'Correlation with the map'),
  qscore: fromFit('qScore', 'Q-score'),
  ...Object.fromEntries(MEASURE_NAMES.map((measure) => [measure, fromComparison(measure)])),
};

/** Leaves out the farthest few, so that one stray residue does not take all the colour. */
function usualRange(values: ArrayLike<number>, stress: Colouring['stress']): readonly [number, number] {
  const known = Float64Array.from(values).filter(Number.isFinite);
  const [low, high] = [0.02, 0.98].map((fraction) => Number((quantile(known, fraction) || 0).toPrecision(2)));
  const reach = Math.max(-low, high) || 1;
  if (stress === 'both') return [-reach, reach];
  return high > low ? [low >= 0 && low < 0.2 * high ? 0 : low, high] : [low, low + 1];
}

export const COLOURING_COMMANDS = {
  color: command({
    summary: 'Colours a model by a value of each residue, such as a result of `compare`, or by chain again.',
    positional: { by: choice(['chain', ...Object.keys(SOURCES)], 'MEASURE') },
    keywords: { model: optional(ID), min: optional(number('VALUE')), max: optional(number('VALUE')) },
    async run(context, { by, model: id, min, max }) {
      const { document } = context;
      if (by === 'chain') {
        if ((min ?? max) !== undefined) throw new UserError('min and max are for colouring by a value.');
        for (const model of id === undefined ? document.models : [document.model(id)])
          void document.emit({ type: 'colouring', id: model.id });
        return;
      }
      const { model, ...found } = await SOURCES[by](context, id);
      const [low, high] = found.range ?? usualRange(found.values, found.stress);
      const range = [min ?? low, max ?? high] as const;
      if (range[0] >= range[1]) throw new UserError(`min (${range[0]}) must be less than max (${range[1]}).`);
      void document.emit({ type: 'colouring', id: model.id, colouring: { ...found, name: by, range } });
    },
  }),
};
