// The part of the Fit tab that places a model in a map as a rigid body.
import type { ReactNode } from 'react';
import { describeHand } from '../../fitting/docking/report';
import { TextButton } from '../controls/buttons';
import { ChoiceRow, ItemChoice } from '../controls/choices';
import { Row, Switch } from '../controls/fields';
import { More, Section } from '../controls/section';
import { fittingMaps, targetMap } from '../maps/target-map';
import { execute } from '../session';
import { useOpenItems, usePage } from '../store';
import { PoseList } from './pose-list';
import { useDock } from './store';
import './dock.css';

const PARTS = [
  { value: 'model', text: 'The whole model' },
  { value: 'chains', text: 'Each chain' },
  { value: 'selection', text: 'The selection' },
] as const;
const PLDDT = [
  { value: 'auto', text: 'Judge from the values' },
  { value: 'true', text: 'pLDDT' },
  { value: 'false', text: 'Not pLDDT' },
] as const;

export function DockSection(): ReactNode {
  const { models, maps: allMaps, activeModel } = useOpenItems();
  const chosen = useDock();
  const maps = fittingMaps(allMaps);
  const model = models.find(({ id }) => id === chosen.model) ?? models.find(({ id }) => id === activeModel);
  const map = targetMap(maps, chosen.map);
  if (!model || !map) return null;
  const { part } = chosen;
  const hand = chosen.hand?.map === map.id ? chosen.hand.result : undefined;
  const isReady = part !== 'selection' || model.selectedResidues > 0;
  const canAvoid = models.length > 1 || part === 'selection';
  const plddt = chosen.plddt === 'auto' ? undefined : chosen.plddt === 'true';
  const subject = { atoms: `#${model.id}${part === 'selection' ? ' & sel' : ''}`, plddt };
  const imaging = { ...subject, map: map.id };
  const fitting = { ...imaging, avoid: chosen.avoid && canAvoid ? 'all' : undefined };
  const tip = (text: string): string => (isReady ? text : 'Select some atoms of the model first');
  const flipAndDock = async (): Promise<void> => {
    if (!(await execute('map flip', { id: map.id }))) return;
    const made = usePage.getState().document.maps.find(({ id }) => allMaps.every((old) => old.id !== id))?.id;
    useDock.setState({ map: made });
    await execute('dock', { ...subject, map: made });
  };
  return (
    <Section title="Dock" about="Places a model in a map, without bending it.">
      {models.length > 1 && (
        <ItemChoice
          label="Model"
          help="The model that moves."
          items={models}
          value={model.id}
          onChange={(id) => useDock.setState({ model: id })}
        />
      )}
      {maps.length > 1 && (
        <ItemChoice
          label="Into"
          help="The map to place it in."
          items={maps}
          value={map.id}
          onChange={(id) => useDock.setState({ map: id })}
        />
      )}
      <ChoiceRow
        label="Rigid body"
        help="What moves as one piece."
        value={part}
        options={PARTS}
        onChange={(value) => useDock.setState({ part: value })}
      />
      <div className="button-pair">
        <TextButton
          text="Search the map"
          tip={part === 'chains' ? 'Select one chain to search for it' : tip('Try every place and orientation')}
          enabled={isReady && part !== 'chains'}
          onClick={() => execute('dock', fitting)}
        />
        <TextButton
          text="Fit near by"
          tip={tip('Move into the nearest density that matches. Undo takes it back')}
          enabled={isReady}
          onClick={() => execute('dock local', { ...fitting, by: part === 'chains' ? part : undefined })}
        />
      </div>
      <PoseList />
      <More title="Hand and more">
        <Row label="Avoid other atoms' density" help="Density that other models and chains lie in counts as empty.">
          <Switch
            label="Avoid other atoms' density"
            value={chosen.avoid && canAvoid}
            disabled={!canAvoid}
            onChange={(avoid) => useDock.setState({ avoid })}
          />
        </Row>
        <ChoiceRow
          label="B-factors"
          help="Parts of a predicted model with a low pLDDT count less."
          value={chosen.plddt}
          options={PLDDT}
          onChange={(value) => useDock.setState({ plddt: value })}
        />
        <TextButton
          text="Check the map's hand"
          tip={tip('Search the map and its mirror image. Nothing moves')}
          enabled={isReady && map.kind === 'em'}
          onClick={() => execute('dock hand', imaging)}
        />
        {hand && <p className={hand.hand === 'right' ? 'note' : 'note fault'}>{describeHand(hand)}</p>}
        {hand?.hand === 'mirrored' && (
          <TextButton primary text="Flip the map and dock" tip="Make a map of the other hand" onClick={flipAndDock} />
        )}
      </More>
    </Section>
  );
}
