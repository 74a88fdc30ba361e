// Commands for the two half maps of a cryo-EM reconstruction.
import { fileError, UserError } from '../../base/errors';
import type { Fsc, NamedFsc } from '../../density/fourier-space';
import { sameLattice } from '../../density/reshape';
import type { HalfMapFsc } from '../../validation/half-map-fsc';
import { fscCsv } from '../../validation/report-data';
import type { Document, OpenMap } from '../document';
import { treatMap, unfilteredMap } from '../map-versions';
import { callOnce } from '../services/service';
import { command } from './command';
import { comparisonOf, deriveMap, pointsOf, refuseHeldOut } from './map-arguments';
import { ATOMS, ID, optional, SWITCH, word } from './parameters';

function findHalves(document: Document, ids: readonly [number, number]): OpenMap[] {
  if (ids[0] === ids[1]) throw new UserError('Name two different maps.');
  const [first, second] = ids.map((id) => document.map(id));
  if (sameLattice(first.map.grid, second.map.grid)) return [first, second];
  const remedy = `If they belong together, run map resample #${second.id} onGrid #${first.id}.`;
  throw new UserError(`${first.map.name} and ${second.map.name} are not on one grid. ${remedy}`);
}

function crossingWords({ atHalf, atSeventh }: Fsc, level: 0.5 | 0.143): string {
  const resolution = level === 0.5 ? atHalf : atSeventh;
  return resolution ? `falls to ${level} at ${resolution.toFixed(2)} Å` : `stays above ${level} to the grid's limit`;
}

function describeHalves({ unmasked, masked, correction }: HalfMapFsc): string {
  const plain = crossingWords(unmasked, 0.143);
  if (!masked) return `The unmasked half-map FSC ${plain}.`;
  const raw = crossingWords(masked, 0.143);
  if (!correction) return `The masked half-map FSC ${raw}. It is not corrected, as the unmasked one stays above 0.8.`;
  const method = `corrected with phases randomised beyond ${correction.from.toFixed(1)} Å`;
  return `The masked half-map FSC, ${method}, ${crossingWords(correction.corrected, 0.143)}. Uncorrected it ${raw}, and unmasked it ${plain}.`;
}

export const HALF_MAP_COMMANDS = {
  'map average': command({
    summary: 'Makes the mean of two half maps, which takes their place.',
    positional: { first: ID, second: ID },
    async run(context, ids) {
      const [first, second] = findHalves(context.document, [ids.first, ids.second]);
      [first, second].forEach(refuseHeldOut);
      if (first.pulling ?? second.pulling) throw new UserError('Maps from observed reflections cannot be averaged.');
      await deriveMap(context, first, `averaged with #${second.id}`, { tool: 'average', other: second.map.grid }, [
        second,
      ]);
    },
  }),
  'map holdout': command({
    summary: 'Keeps a half map for validation: it is hidden, and cannot pull until this is set to false.',
    positional: { id: ID, held: optional(SWITCH) },
    async run(context, { id, held = true }) {
      const open = context.document.map(id);
      await treatMap(context, open, `${held ? 'hold out' : 'release'} ${open.map.name}`, {
        role: held ? 'held-out' : undefined,
      });
    },
  }),
  'map fsc': command({
    summary:
      "Correlates two unfiltered half maps in shells, and each with the active model. A mask about some atoms is corrected for by phase randomisation. The model's curve with the first map above that with the second shows overfitting. save writes the curves as CSV.",
    positional: { first: ID, second: ID },
    keywords: { mask: optional(ATOMS), save: optional(word('FILE')) },
    async run(context, { mask, save, ...ids }) {
      const { document } = context;
      if (save !== undefined && !/\.csv$/i.test(save)) throw fileError(save, 'the name must end in .csv.');
      const maps = [ids.first, ids.second] as const;
      const [first, second] = findHalves(document, maps).map(unfilteredMap);
      const model = document.activeModel;
      const input = model && { ...(await comparisonOf(context, model, first)), other: second };
      const points = mask === undefined ? undefined : pointsOf(document, mask);
      const halves = await callOnce(context, 'maps', 'halfMapFsc', { halves: [first.grid, second.grid], points });
      const withModel = (input ? await callOnce(context, 'maps', 'modelFscs', input) : [])
        .map((curve, k) => ({ ...curve, name: `Model, #${maps[k]}`, ofModel: true }))
        .filter(({ frequency }) => frequency.length > 0);
      const { unmasked, masked, correction } = halves;
      const named = (curves: Record<string, Fsc | undefined>): NamedFsc[] =>
        Object.entries(curves).flatMap(([name, curve]) => (curve ? { ...curve, name } : []));
      const shown = named({
        ...(correction ? { Corrected: correction.corrected } : { Masked: masked }),
        Unmasked: unmasked,
      });
      const curves = [...shown, ...withModel];
      void document.emit({ type: 'fsc', maps, curves });
      if (save !== undefined) {
        const steps = correction ? named({ Masked: masked, 'Phases randomised': correction.randomised }) : [];
        await context.host.saveFile(save, new TextEncoder().encode(fscCsv([...curves, ...steps])));
      }
      return [
        describeHalves(halves),
        ...withModel.map((curve, k) => `The model's with ${[first, second][k].name} ${crossingWords(curve, 0.5)}.`),
      ].join(' ');
    },
  }),
};
