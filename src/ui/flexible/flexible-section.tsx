// The part of the Fit tab that fits a model to a map with one button.
import type { ReactNode } from 'react';
import { TextButton } from '../controls/buttons';
import { ChoiceRow, ItemChoice } from '../controls/choices';
import { Row, Switch } from '../controls/fields';
import { More, Section } from '../controls/section';
import { fittingMaps, targetMap } from '../maps/target-map';
import { execute, workbench } from '../session';
import { useOpenItems, usePage } from '../store';
import { Course, Outcome } from './course';
import { useFlexible } from './store';

const PARTS = [
  { value: 'model', text: 'The whole model' },
  { value: 'selection', text: 'The selected residues' },
] as const;
const B_FACTORS = [
  { value: 'auto', text: 'Automatic' },
  { value: 'true', text: 'Refine' },
  { value: 'false', text: 'Keep' },
] as const;

function UnderWay(): ReactNode {
  return (
    <>
      <p className="note">You can tug atoms meanwhile. The fit waits until you let go.</p>
      <div className="button-pair">
        <TextButton
          text="Finish now"
          tip="Minimise the model as it is, and keep it"
          onClick={() => execute('fit stop', {})}
        />
        <TextButton text="Discard" tip="Put the model back as it was" onClick={() => workbench.cancel()} />
      </div>
    </>
  );
}

export function FlexibleSection(): ReactNode {
  const { models, maps: allMaps, activeModel } = useOpenItems();
  const isSimulating = usePage(({ simulation }) => simulation !== undefined);
  const { fit, part, coarse, ...chosen } = useFlexible();
  const maps = fittingMaps(allMaps);
  const model = models.find(({ id }) => id === activeModel);
  const map = targetMap(maps, chosen.map);
  if (!model || !map) return null;
  if (fit && !fit.report) {
    return (
      <Section title="Flexible fit">
        <UnderWay />
        <Course stages={fit.stages} />
      </Section>
    );
  }
  const isWhole = part === 'model';
  const dock = chosen.dock && isWhole;
  const bFactors = chosen.bFactors === 'auto' ? undefined : chosen.bFactors === 'true';
  const obstacle =
    (isSimulating && 'Stop the simulation first') ||
    (!isWhole && model.selectedResidues === 0 && 'Select some residues first');
  return (
    <Section
      title={models.length > 1 ? `Flexible fit of #${model.id}` : 'Flexible fit'}
      about="Bends a roughly placed model into its map."
    >
      {maps.length > 1 && (
        <ItemChoice
          label="Fit to"
          help="The map that pulls. No other does during the fit."
          items={maps}
          value={map.id}
          onChange={(id) => useFlexible.setState({ map: id })}
        />
      )}
      <Row label="Dock first" help="For a model that is not in its density yet, such as a prediction.">
        <Switch
          label="Dock first"
          value={dock}
          disabled={!isWhole}
          onChange={(on) => useFlexible.setState({ dock: on })}
        />
      </Row>
      <Row label="Coarse first" help="For a model whose domains must move far. They move as one bead a residue.">
        <Switch label="Coarse first" value={coarse} onChange={(on) => useFlexible.setState({ coarse: on })} />
      </Row>
      <TextButton
        primary
        text={isWhole ? 'Fit the model' : 'Fit the selection'}
        tip={obstacle || `Bend #${model.id} ${model.name} into the map, repair it and minimise. Undo takes it back`}
        enabled={!obstacle}
        onClick={() =>
          execute('fit', { atoms: `#${model.id}${isWhole ? '' : ' & sel'}`, map: map.id, dock, coarse, bFactors })
        }
      />
      {fit && fit.model !== model.id && <h3 className="subheading">Result for #{fit.model}</h3>}
      {fit?.report && <Outcome report={fit.report} />}
      {fit && <Course stages={fit.stages} />}
      <More title="What to fit">
        <ChoiceRow
          label="Move"
          help="The rest stays where it is."
          value={part}
          options={PARTS}
          onChange={(value) => useFlexible.setState({ part: value })}
        />
        <ChoiceRow
          label="B-factors"
          help="They are refined last, and replace pLDDT. Automatic keeps a crystal's own if they suit its map."
          value={chosen.bFactors}
          options={B_FACTORS}
          onChange={(value) => useFlexible.setState({ bFactors: value })}
        />
      </More>
    </Section>
  );
}
