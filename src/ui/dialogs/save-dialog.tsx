// Asks how to save a model, or everything as a session.
import { useState, type ReactNode } from 'react';
import { Row, Segments, Select, Switch } from '../controls/fields';
import { execute } from '../session';
import { useOpenItems } from '../store';
import { closeDialog, Form, Frame } from './frame';

const FORMATS = [
  { value: 'cif', text: 'mmCIF', tip: 'Holds any model' },
  { value: 'pdb', text: 'PDB', tip: 'For older programs' },
  { value: 'pliant', text: 'Session', tip: 'Everything that is open, to carry on later' },
] as const;

type Format = (typeof FORMATS)[number]['value'];

const EXTENSION = /\.((pdb\d*|ent|b?cif|mmcif)(\.gz)?|pliant)$/i;

const MODEL_WORDS = {
  title: 'Save a model',
  description:
    'Chains, numbering, B-factors and occupancies stay as they came. A model that is being simulated is minimised first.',
};
const SESSION_WORDS = {
  title: 'Save a session',
  description:
    'One file holds the models, maps, restraints, checkpoints, settings and view. A model that is being simulated is minimised first.',
};

export function SaveDialog({ asSession = false }: { asSession?: boolean }): ReactNode {
  const { models, maps, activeModel } = useOpenItems();
  const [id, setId] = useState(activeModel);
  const model = models.find((each) => each.id === id);
  const usual = asSession || !model ? 'pliant' : /\.(pdb\d*|ent)(\.gz)?$/i.test(model.name) ? 'pdb' : 'cif';
  const [format, setFormat] = useState<Format>(usual);
  const [typed, setTyped] = useState<string>();
  const [addedAtoms, setAddedAtoms] = useState(false);
  const stem = ((model ?? maps.at(0))?.name ?? 'session').replace(/\.\w+(\.gz)?$/i, '').replace(/-pliant$/, '');
  const name = typed ?? (format === 'pliant' ? stem : `${stem}-pliant`);
  // A name that comes with its own extension is taken at its word.
  const file = EXTENSION.test(name) ? name : `${name}.${format}`;
  const isSession = /\.pliant$/i.test(file);
  const save = (): void => {
    closeDialog();
    void execute('save', isSession ? { file } : { file, model: id, addedAtoms });
  };
  return (
    <Frame {...(isSession ? SESSION_WORDS : MODEL_WORDS)}>
      <Form submit="Download" onSubmit={save}>
        <Row label="Name">
          <label className="input file-name">
            <input
              aria-label="File name"
              required
              spellCheck={false}
              value={name}
              onChange={(event) => setTyped(event.target.value)}
            />
            {!EXTENSION.test(name) && <span>.{format}</span>}
          </label>
        </Row>
        {model && (
          <Row label="Format">
            <Segments
              label="Format"
              value={format}
              segments={FORMATS}
              onChange={(value) => (setFormat(value), setTyped(typed?.replace(EXTENSION, '')))}
            />
          </Row>
        )}
        {!isSession && models.length > 1 && (
          <Row label="Model">
            <Select
              label="Model"
              value={String(id)}
              options={models.map((each) => ({ value: String(each.id), text: `#${each.id} ${each.name}` }))}
              onChange={(value) => setId(Number(value))}
            />
          </Row>
        )}
        {!isSession && (
          <Row label="Include added hydrogens and atoms">
            <Switch label="Include added hydrogens and atoms" value={addedAtoms} onChange={setAddedAtoms} />
          </Row>
        )}
      </Form>
    </Frame>
  );
}
