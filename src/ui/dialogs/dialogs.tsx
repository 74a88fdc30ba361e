// Shows whichever dialog is wanted.
import { useState, type ReactNode } from 'react';
import { IdForm } from '../panels/id-form';
import { execute } from '../session';
import { usePage } from '../store';
import { ColumnsDialog } from './columns-dialog';
import { closeDialog, Form, Frame } from './frame';
import { KeysDialog } from './keys-dialog';
import { SaveDialog } from './save-dialog';

function IdDialog(): ReactNode {
  return (
    <Frame title="Open by id" description="A model, a map, a predicted model or a ligand's dictionary.">
      <IdForm onSent={closeDialog} />
    </Frame>
  );
}

function CheckpointDialog(): ReactNode {
  const [name, setName] = useState('');
  const save = (): void => {
    closeDialog();
    void execute('sim checkpoint', { name });
  };
  return (
    <Frame title="Make a checkpoint" description="It remembers the model's positions and restraints.">
      <Form submit="Make it" onSubmit={save}>
        <input
          className="input large"
          aria-label="Name"
          placeholder="Name"
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
      </Form>
    </Frame>
  );
}

const DIALOGS = {
  id: <IdDialog />,
  save: <SaveDialog />,
  session: <SaveDialog asSession />,
  checkpoint: <CheckpointDialog />,
  keys: <KeysDialog />,
};

export function Dialogs(): ReactNode {
  const dialog = usePage((page) => page.dialog);
  const question = usePage(({ columnQuestions }) => columnQuestions.at(0));
  if (question) return <ColumnsDialog key={question.file} {...question} />;
  return dialog && DIALOGS[dialog];
}
