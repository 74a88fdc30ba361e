// Gives a residue the atoms, types and charges of its template.
import { counted } from '../../base/words';
import type { Family } from '../force-field/family';
import type { HeavyAtom, IndexedAtom, Template } from '../force-field/template';
import type { Message } from '../notes';
import type { ResidueAssumption } from '../prepared-model';
import type { Draft, Site } from './draft';
import { fillHydrogens, setAside } from './hydrogens';
import { addTerminalOxygen } from './missing-atoms';
import type { Match } from './protonation';

const TERMINI: Message = {
  level: 'info',
  text: (amount, residues) => `Added ${counted(amount, 'terminal oxygen')}, to ${residues}.`,
};

const assumptions = new WeakMap<Template, Map<string, ResidueAssumption>>();

/** Rounded, so that a whole charge prints as one. */
function netCharge(sum: number): number {
  return Math.round(sum * 1e3) / 1e3 + 0;
}

function assumptionFor(family: Family, { template, variant, allowed }: Match): ResidueAssumption {
  const known = assumptions.get(template) ?? new Map<string, ResidueAssumption>();
  const key = allowed.join();
  let assumption = known.get(key);
  if (!assumption) {
    const variants = family.variants.filter(({ name }) => allowed.includes(name));
    const { name, origin, charge } = template;
    const inUse = variants.length > 0 ? variant : '';
    assumption = { source: 'template', template: name, origin, charge: netCharge(charge), variant: inUse, variants };
    assumptions.set(template, known.set(key, assumption));
  }
  return assumption;
}

function assign(draft: Draft, atom: number, { type, charge, index }: IndexedAtom): void {
  draft.type[atom] = type;
  draft.charge[atom] = charge;
  draft.templateIndex[atom] = index;
}

/** Types a heavy atom and its hydrogens. */
export function assignTypes(draft: Draft, atom: number, hydrogens: readonly number[], known: HeavyAtom): void {
  assign(draft, atom, known);
  hydrogens.forEach((hydrogen, k) => assign(draft, hydrogen, known.hydrogens[k]));
}

export function applyTemplate(draft: Draft, site: Site, family: Family, match: Match): void {
  const { heavy } = match.template;
  const carbonyl = site.named.get('C');
  if (heavy.has('OXT') && !site.named.has('OXT') && carbonyl !== undefined) {
    addTerminalOxygen(draft, site, 'OXT', carbonyl);
    draft.notes.add(TERMINI, site.index);
  }
  for (const [name, atom] of site.named) {
    const known = heavy.get(name);
    if (known) {
      draft.shape[atom] = known.shape;
      assignTypes(draft, atom, fillHydrogens(draft, atom, known.hydrogenNames, true), known);
    } else {
      for (const spare of [...draft.hydrogensOn(atom), atom]) setAside(draft, spare);
      site.heavy.splice(site.heavy.indexOf(atom), 1);
    }
  }
  site.assumption = assumptionFor(family, match);
}
