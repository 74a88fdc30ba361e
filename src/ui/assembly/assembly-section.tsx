// The part of the Fit tab that builds an assembly, keeps its subunits alike and orients them.
import type { ReactNode } from 'react';
import { counted } from '../../base/words';
import type { ModelSummary } from '../../workbench/protocol';
import { TextButton } from '../controls/buttons';
import { ChoiceRow } from '../controls/choices';
import { Select } from '../controls/fields';
import { FoldedSection } from '../controls/section';
import { execute } from '../session';
import { useOpenItems, usePage } from '../store';
import { ByHand } from './by-hand';
import { Orientations } from './orientations';
import { useAssembly } from './store';
import './assembly.css';

function OrientControls({ model }: { model: ModelSummary }): ReactNode {
  const { models, maps } = useOpenItems();
  const chosen = useAssembly(({ basis }) => basis);
  const atoms = `#${model.id}`;
  const ways = [
    { value: 'first', text: 'The first of each kind', run: () => execute('component find', { atoms }) },
    ...(model.selectedResidues > 0
      ? [
          {
            value: 'sel',
            text: 'The selected subunit',
            run: () => execute('component find', { atoms, reference: `${atoms} & sel` }),
          },
        ]
      : []),
    ...models
      .filter(({ id }) => id !== model.id)
      .map(({ id, name }) => ({
        value: `#${id}`,
        text: `#${id} ${name}`,
        run: () => execute('component find', { atoms, reference: `#${id}` }),
      })),
    { value: 'com', text: 'The centre of mass', run: () => execute('component orient', { by: 'radial', atoms }) },
    ...(maps.some(({ kind }) => kind === 'em')
      ? [
          {
            value: 'map',
            text: "The map's centre",
            run: () => execute('component orient', { by: 'radial', atoms, origin: 'map' }),
          },
        ]
      : []),
    { value: 'links', text: 'Linked neighbours', run: () => execute('component orient', { by: 'links', atoms }) },
  ];
  const way = ways.find(({ value }) => value === chosen) ?? ways[0];
  return (
    <>
      <ChoiceRow
        label="Orient by"
        help="A reference subunit to overlay on each component, or what its arrow points away from."
        value={way.value}
        options={ways}
        onChange={(basis) => useAssembly.setState({ basis })}
      />
      <div className="button-pair">
        <TextButton
          text="Orient"
          tip="Give each component an orientation. With none, each chain is one"
          onClick={way.run}
        />
        <TextButton
          text="Add selection"
          tip="Make one component of the selected residues"
          enabled={model.selectedResidues > 0}
          onClick={() => execute('component add', { atoms: `${atoms} & sel` })}
        />
      </div>
    </>
  );
}

export function AssemblySection(): ReactNode {
  const model = usePage(({ document }) => document.models.find(({ id }) => id === document.activeModel));
  const offers = useAssembly(({ byModel }) => model && byModel[model.id]?.assemblies) ?? [];
  const wanted = useAssembly(({ assembly }) => assembly);
  if (!model) return null;
  const assembly = offers.find(({ id }) => id === wanted) ?? offers.at(0);
  const options = offers.map(({ id, chains }) => ({
    value: id,
    text: `${id === 'mtrix' ? 'MTRIX' : `Assembly ${id}`}: ${counted(chains, 'chain')}`,
  }));
  return (
    <FoldedSection title="Assembly and subunits" about="For a model with several copies of a chain.">
      {assembly && (
        <div className="assembly-build">
          <Select
            label="Assembly"
            value={assembly.id}
            options={options}
            onChange={(id) => useAssembly.setState({ assembly: id })}
          />
          <TextButton
            text="Build"
            tip="Open it as a new model, from the file's operators"
            onClick={() => execute('assembly build', { id: assembly.id, model: model.id })}
          />
        </div>
      )}
      <div className="button-pair">
        <TextButton
          text="Copy to equivalents"
          tip="Copy the selected chain or stretch onto the other chains of its sequence"
          enabled={model.selectedResidues > 0}
          onClick={() => execute('assembly copy', { atoms: `#${model.id} & sel` })}
        />
        <TextButton
          text="Keep alike"
          tip="Restrain chains of one sequence to one another"
          onClick={() => execute('restrain equivalent', { atoms: `#${model.id}` })}
        />
      </div>
      <OrientControls model={model} />
      <Orientations model={model} />
      <ByHand model={model} />
    </FoldedSection>
  );
}
