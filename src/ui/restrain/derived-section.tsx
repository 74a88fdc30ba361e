// The parts of the Restrain tab that make many restraints at once: secondary structure, and a reference model.
import { useState, type ReactNode } from 'react';
import type { ModelSummary } from '../../workbench/protocol';
import { useCompare } from '../compare/store';
import { TextButton } from '../controls/buttons';
import { ChoiceRow, itemOption } from '../controls/choices';
import { FoldedSection } from '../controls/section';
import { theSelected } from '../navigation';
import { execute } from '../session';
import { usePage } from '../store';

const TERMS = [
  { value: 'both', text: 'Distances and torsions' },
  { value: 'distances', text: 'Distances' },
  { value: 'torsions', text: 'Torsions' },
] as const;

const atomsOf = ({ id, selectedResidues }: ModelSummary): string => (selectedResidues > 0 ? `#${id} & sel` : `#${id}`);

const scopeOf = ({ id, selectedResidues }: ModelSummary): string =>
  selectedResidues > 0 ? theSelected(selectedResidues) : `all of #${id}`;

function SecondaryStructure({ model }: { model: ModelSummary }): ReactNode {
  const kinds = usePage((page) => page.prepared[model.id]?.residueKind);
  const [hasProtein, hasBases] = [kinds?.includes('protein') ?? false, kinds?.includes('nucleic') ?? false];
  const canShape = hasProtein && model.selectedResidues > 0;
  const atoms = atomsOf(model);
  return (
    <FoldedSection title="Secondary structure">
      <p className="note">Hold what is there, in {scopeOf(model)}.</p>
      <div className="button-pair">
        <TextButton
          text="Helices, sheets"
          tip="Hold their φ, ψ and hydrogen bonds"
          enabled={hasProtein}
          onClick={() => execute('restrain secondary', { atoms })}
        />
        <TextButton
          text="Base pairs"
          tip="Hold the hydrogen bonds of paired bases"
          enabled={hasBases}
          onClick={() => execute('restrain basepairs', { atoms })}
        />
      </div>
      <p className="note">Or pull selected residues into a shape.</p>
      <div className="button-pair">
        <TextButton
          text="α helix"
          tip="Restrain the selection as a helix"
          enabled={canShape}
          onClick={() => execute('restrain helix', { atoms })}
        />
        <TextButton
          text="β strand"
          tip="Restrain the selection as a strand"
          enabled={canShape}
          onClick={() => execute('restrain strand', { atoms })}
        />
      </div>
    </FoldedSection>
  );
}

function Reference({ active }: { active: ModelSummary }): ReactNode {
  const models = usePage(({ document }) => document.models);
  const { confidence, paeFiles } = useCompare();
  const [chosen, setChosen] = useState<{ model?: string; reference?: string }>({});
  const [terms, setTerms] = useState<(typeof TERMS)[number]['value']>('both');
  // A reference is mostly opened after the model, which makes it the active one.
  const usual = active.selectedResidues > 0 ? active : models[0];
  const model = models.find(({ id }) => String(id) === chosen.model) ?? usual;
  const others = models.filter((each) => each !== model);
  const reference =
    chosen.reference === 'self'
      ? undefined
      : (others.find(({ id }) => String(id) === chosen.reference) ?? others.at(0));
  const restrain = (): unknown => {
    const pae = confidence.startsWith('pae:') ? confidence.slice('pae:'.length) : undefined;
    const options = {
      atoms: atomsOf(model),
      pae,
      plddt: confidence === 'plddt',
      distances: terms !== 'torsions',
      torsions: terms !== 'distances',
    };
    return reference
      ? execute('restrain reference', { ...options, to: `#${reference.id}` })
      : execute('restrain self', options);
  };
  return (
    <FoldedSection title="Reference model">
      {others.length > 0 && (
        <ChoiceRow
          label="Restrain"
          help="The model to hold in shape."
          value={String(model.id)}
          options={models.map(itemOption)}
          onChange={(id) => setChosen({ model: id })}
        />
      )}
      <ChoiceRow
        label="To"
        help="Open another model to use it here. Chains are matched by sequence."
        value={reference ? String(reference.id) : 'self'}
        options={[{ value: 'self', text: 'Its present shape' }, ...others.map(itemOption)]}
        onChange={(id) => setChosen({ ...chosen, reference: id })}
      />
      <ChoiceRow
        label="With"
        help="Both kinds are adaptive: they let go where the map insists."
        value={terms}
        options={TERMS}
        onChange={setTerms}
      />
      <ChoiceRow
        label="Weight by"
        help="For a predicted model. Open its PAE file to have that listed here."
        value={confidence}
        options={[
          { value: 'none', text: 'Nothing' },
          { value: 'plddt', text: 'pLDDT in the B-factors' },
          ...paeFiles.map((file) => ({ value: `pae:${file}`, text: `PAE: ${file}` })),
        ]}
        onChange={(value) => useCompare.setState({ confidence: value })}
      />
      <TextButton
        text={`Restrain ${scopeOf(model)}`}
        tip="Hold the local shape of its protein and nucleic acid"
        onClick={restrain}
      />
    </FoldedSection>
  );
}

export function DerivedSection(): ReactNode {
  const active = usePage(({ document }) => document.models.find(({ id }) => id === document.activeModel));
  return (
    active && (
      <>
        <SecondaryStructure model={active} />
        <Reference active={active} />
      </>
    )
  );
}
