// The part of the Fit tab that refines a model against a map.
import type { ReactNode } from 'react';
import { TextButton } from '../controls/buttons';
import { ChoiceRow, ItemChoice } from '../controls/choices';
import { NumberField, Row, Switch } from '../controls/fields';
import { More, Section } from '../controls/section';
import { withNumber } from '../controls/typed-number';
import { fittingMaps, targetMap } from '../maps/target-map';
import { execute } from '../session';
import { useOpenItems, usePage } from '../store';
import { RefineResult } from './refine-result';
import { useRefine } from './store';

const PARTS = [
  { value: 'model', text: 'The whole model' },
  { value: 'selection', text: 'The selection' },
] as const;
const BY = [
  { value: 'none', text: 'Keep' },
  { value: 'overall', text: 'As one' },
  { value: 'chains', text: 'By chain' },
  { value: 'residues', text: 'By residue' },
  { value: 'atoms', text: 'By atom' },
];
const POSITIONS = [...BY.slice(0, -1), { value: 'torsions', text: 'By torsion' }, ...BY.slice(-1)];
const OCCUPANCIES = [BY[0], { value: 'partial', text: 'Partial ones only' }, ...BY.slice(1)];
const TORSIONS = [
  { value: 'all', text: 'Backbone and χ' },
  { value: 'backbone', text: 'Backbone' },
  { value: 'chi', text: 'χ' },
] as const;
const TERMS = [
  { value: 'all', text: 'All terms' },
  { value: '-electrostatic,-solvent', text: 'No charges or solvent' },
  { value: 'bond,angle,torsion,restraints', text: 'Covalent terms' },
  { value: 'none', text: 'None' },
];
/** The convergence radius is sought out to this many Å, in so many steps and directions. */
const PERTURBATION = { displacement: 8, steps: 10, repeats: 3 };

const shake = (atoms: string): unknown => execute('refine randomize', { atoms, xyz: 0.3, seed: Date.now() });

interface NumberProps {
  readonly name: 'weight' | 'similarity' | 'torsionPenalty' | 'cycles' | 'resolution' | 'filter';
  readonly label: string;
  readonly help: string;
  readonly unit?: string;
  /** The word for having no value, if that is allowed. */
  readonly unset?: string;
}

function NumberRow({ name, label, help, unit, unset }: NumberProps): ReactNode {
  const value = useRefine((state) => state[name]);
  const set = (next?: number): void => useRefine.setState({ [name]: next });
  return (
    <Row label={label} help={help}>
      <NumberField
        label={label}
        unit={value === undefined ? undefined : unit}
        value={String(value ?? unset)}
        onChange={(text) => (unset && ['', unset].includes(text.toLowerCase()) ? set() : withNumber(text, set))}
      />
    </Row>
  );
}

export function RefineSection(): ReactNode {
  const { models, maps: allMaps, activeModel } = useOpenItems();
  const simulated = usePage(({ region }) => region?.id);
  const chosen = useRefine();
  const maps = fittingMaps(allMaps);
  const model = models.find(({ id }) => id === activeModel);
  const map = targetMap(maps, chosen.map);
  if (!model || !map) return null;
  const { part, positions, bFactors, occupancies, resolution, filter } = chosen;
  const hindrance =
    (simulated === model.id && 'Stop the simulation first') ||
    (part === 'selection' && model.selectedResidues === 0 && 'Select some atoms of the model first');
  const isIdle = [positions, bFactors, occupancies].every((by) => by === 'none');
  const atoms = `#${model.id}${part === 'selection' ? ' & sel' : ''}`;
  const subject = { atoms, map: map.id, resolution, filter };
  const terms = chosen.terms === 'all' ? undefined : chosen.terms;
  const button = (text: string, tip: string, onClick: () => unknown): ReactNode => (
    <TextButton text={text} tip={hindrance || tip} enabled={!hindrance} onClick={onClick} />
  );
  const refine = (): unknown =>
    execute('refine', {
      ...subject,
      positions,
      bFactors,
      occupancies,
      weight: chosen.weight,
      cycles: chosen.cycles,
      ...(positions !== 'none' && { terms }),
      ...(positions === 'torsions' && { torsions: chosen.torsions, torsionPenalty: chosen.torsionPenalty }),
      ...(bFactors !== 'none' && { similarity: chosen.similarity }),
    });
  const choiceRow = (
    name: 'part' | 'positions' | 'bFactors' | 'occupancies' | 'torsions' | 'terms',
    label: string,
    help: string,
    options: readonly { value: string; text: string }[],
  ): ReactNode => (
    <ChoiceRow
      {...{ label, help, options }}
      value={chosen[name]}
      onChange={(value) => useRefine.setState({ [name]: value })}
    />
  );
  return (
    <Section title={models.length > 1 ? `Refine #${model.id}` : 'Refine'} about="Polishes a model that already fits.">
      {maps.length > 1 && (
        <ItemChoice
          label="Against"
          help="The map that the model's density is compared with."
          items={maps}
          value={map.id}
          onChange={(id) => useRefine.setState({ map: id })}
        />
      )}
      {choiceRow('part', 'Atoms', 'What may change. The rest stays as it is.', PARTS)}
      {choiceRow('positions', 'Positions', 'A group moves as a rigid body.', POSITIONS)}
      {choiceRow('bFactors', 'B-factors', "A group's B-factors all change by the same amount.", BY)}
      {choiceRow('occupancies', 'Occupancies', 'Alternate locations always keep their sum.', OCCUPANCIES)}
      <div className="button-pair">
        <TextButton
          text="Refine"
          tip={hindrance || (isIdle ? 'Choose something to refine' : 'Go downhill from here. Undo takes it back')}
          enabled={!hindrance && !isIdle}
          onClick={refine}
        />
        {button(
          'Refine the image',
          map.kind === 'em' ? "Correct the map's voxel size, and find its overall B" : "Find the map's overall B",
          () => execute('refine image', { ...subject, filter: chosen.fitsFilter ? 'fit' : filter }),
        )}
      </div>
      <More title="Weights and checks">
        <NumberRow name="resolution" label="Resolution" unit="Å" unset="auto" help="Finer detail is not compared." />
        <NumberRow name="weight" label="Map weight" unit="×" help="More fits the map closer, and strains the model." />
        <NumberRow name="cycles" label="Most cycles" help="It ends sooner if it has converged." />
        {bFactors !== 'none' && (
          <NumberRow name="similarity" label="B similarity" unit="×" help="How alike neighbours' B-factors are held." />
        )}
        {positions !== 'none' && choiceRow('terms', 'Force field', 'The terms that restrain positions.', TERMS)}
        {positions === 'torsions' && choiceRow('torsions', 'Torsions', 'The torsions that turn.', TORSIONS)}
        {positions === 'torsions' && (
          <NumberRow name="torsionPenalty" label="Torsion penalty" help="In kJ/mol for each degree of change." />
        )}
        <NumberRow
          name="filter"
          label="Model filter"
          unit="Å"
          unset="none"
          help="A soft low-pass filter that the map has had."
        />
        <Row label="Find the filter with the image" help="Refining the image then gives a value for the filter.">
          <Switch
            label="Find the filter with the image"
            value={chosen.fitsFilter}
            onChange={(fitsFilter) => useRefine.setState({ fitsFilter })}
          />
        </Row>
        <div className="button-pair">
          {button('Evaluate', 'The fit, the scale and the energies', () =>
            execute('refine evaluate', { ...subject, terms }),
          )}
          {button('Radius', 'From how far refinement brings these atoms back. Nothing moves', () =>
            execute('refine perturb', { ...subject, ...PERTURBATION }),
          )}
          {button('Neighbours', 'The residues within 3.5 Å, with those of symmetry mates', () =>
            execute('refine neighbours', { atoms }),
          )}
          {button('Shake', 'Move each atom 0.3 Å at random, to see what comes back', () => shake(atoms))}
        </div>
      </More>
      <RefineResult />
    </Section>
  );
}
