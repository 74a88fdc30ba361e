// The crystal demo's four mistakes, and where the deposited model, PDB entry 4HG7, has the atoms that show them.
import type { Vec3 } from '../../math/vec3';

export interface Landmark {
  /** The residue's number, in the demo's one chain. */
  readonly residue: number;
  readonly atom: string;
  /** As a sentence names it. */
  readonly words: string;
  /** Å */
  readonly home: Vec3;
  /** Å more that it is allowed, where weak density does not hold it closely. */
  readonly slack?: number;
}

export interface Mistake {
  readonly name: string;
  /** The residue that keys and buttons must act on. */
  readonly residue: number;
  /** In the order in which they are best pulled. It is mended when all are home. */
  readonly landmarks: readonly Landmark[];
}

/** Å from its deposited place, within which an atom is home. At 1.2, Met 62 can pass as a rotamer outlier. */
export const HOME_RADIUS = 0.9;
/** Å that it must then go to count as gone again, so that thermal motion cannot make a step flicker. */
export const LEAVING_RADIUS = 1.4;

// prettier-ignore
export const MISTAKES = {
  methionine: { name: 'Met 62', residue: 62, landmarks: [
    { residue: 62, atom: 'SD', words: 'the yellow sulfur', home: [-18.2, 3.9, -14.2] },
    { residue: 62, atom: 'CG', words: 'the carbon before the sulfur', home: [-16.9, 5.1, -14.6] },
    { residue: 62, atom: 'CE', words: 'the carbon at the tip', home: [-17.7, 2.6, -15.3] },
  ] },
  peptide: { name: 'Asn 79', residue: 79, landmarks: [
    { residue: 78, atom: 'O', words: 'the red oxygen', home: [-16.3, 3.1, 1.2] },
  ] },
  ring: { name: 'Phe 55', residue: 55, landmarks: [
    { residue: 55, atom: 'CZ', words: 'the tip of Phe 55', home: [-14.3, 13.1, -18.9] },
  ] },
  terminus: { name: 'Ile 19', residue: 19, landmarks: [
    { residue: 19, atom: 'CB', words: 'the fork of Ile 19', home: [-29.9, 19.2, -13.9] },
    { residue: 18, atom: 'CD', words: 'the end of Gln 18', home: [-33.2, 12.8, -13.2], slack: 0.4 },
    { residue: 18, atom: 'CA', words: 'the Cα of Gln 18', home: [-33.7, 16.4, -14.8], slack: 0.3 },
    { residue: 19, atom: 'CD1', words: 'the tip of Ile 19', home: [-30.6, 18.4, -11.5] },
  ] },
} as const satisfies Record<string, Mistake>;

/** Simulated together, so that one simulation lasts the whole tour. */
export const ALL_PLACES = '/A:18-20,55,62,78-79';
