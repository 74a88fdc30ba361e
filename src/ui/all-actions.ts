// Every action that has a key, by subject.
import { ACTIONS, type Action } from './actions';
import { BUILD_ACTIONS } from './build/actions';
import { RESTRAIN_ACTIONS } from './restrain/actions';
import { VALIDATE_ACTIONS } from './validate/actions';

const { open, save, picture, undo, redo, commandLine, keys, ...onModel } = ACTIONS;
const { simulate, checkpoint, revert, stop, tugTool, tugScope, pepflip, cisflip, ...viewing } = onModel;

const SUBJECTS: Readonly<Record<string, readonly Action[]>> = {
  Simulate: [simulate, checkpoint, revert, stop, tugTool, tugScope],
  General: [open, save, picture, undo, redo, commandLine, keys],
  'View and select': Object.values(viewing),
  Validate: Object.values(VALIDATE_ACTIONS),
  Restrain: Object.values(RESTRAIN_ACTIONS),
  Build: [pepflip, cisflip, ...Object.values(BUILD_ACTIONS)],
};

export const KEYED_SUBJECTS = Object.entries(SUBJECTS).map(([subject, actions]) => ({
  subject,
  actions: actions.filter((action) => action.keys.length > 0),
}));

export const KEYED_ACTIONS = KEYED_SUBJECTS.flatMap(({ actions }) => actions);
