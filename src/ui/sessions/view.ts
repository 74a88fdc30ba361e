// The view that a session keeps: it is read from, and given back to, the camera and the panels' stores.
import { useAssembly } from '../assembly/store';
import { usePreferences } from '../preferences';
import { useRestraints } from '../restrain/store';
import { onEvent, provideView, viewer } from '../session';
import { useSymmetry } from '../symmetry/symmetry-store';

provideView(() => ({
  camera: viewer.rig.pose,
  hydrogens: usePreferences.getState().hydrogens,
  restraints: useRestraints.getState().display,
  mates: useSymmetry.getState().drawn,
  componentArrows: useAssembly.getState().drawn,
}));

onEvent((event) => {
  if (event.type !== 'view') return;
  const { camera, hydrogens, restraints, mates, componentArrows } = event.view;
  viewer.rig.pose = camera;
  usePreferences.setState({ hydrogens });
  useRestraints.setState({ display: restraints });
  useSymmetry.setState({ drawn: mates });
  useAssembly.setState({ drawn: componentArrows });
});
