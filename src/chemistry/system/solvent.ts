// Each particle's generalized Born parameters: OBC2 (Onufriev 2004) and GBn2 (Nguyen 2013, 2015). Units are nm.
import type { NeckTable, Solvent } from '../../engine/system';
import { CARBON, elementSymbol, HYDROGEN, NITROGEN, PHOSPHORUS } from '../../model/elements';
import { residueOf, type Topology } from './topology';

export interface SolventOptions {
  readonly solvent: 'gbn2' | 'obc2' | 'none';
  readonly soluteDielectric?: number;
  readonly solventDielectric?: number;
  /** Inverse Debye length in 1/nm. Unless given, it is 3 for GBn2 and 0 for OBC2. */
  readonly kappa?: number;
}

type ByElement<Value> = Readonly<Partial<Record<string, Value>>>;
type Coefficients = readonly [screening: number, alpha: number, beta: number, gamma: number];

/** With the two below, mbondi3 as OpenMM applies it: a carboxylate's oxygens keep 0.15, where the paper has 0.14. */
const RADII: ByElement<number> = { H: 0.12, C: 0.17, N: 0.155, Si: 0.21, P: 0.185, S: 0.18, Cl: 0.17 };
const OTHER_RADIUS = 0.15;
const AMIDE_HYDROGEN_RADIUS = 0.13;
const GUANIDINIUM_HYDROGEN_RADIUS = 0.117;

const OBC2_SCREENING: ByElement<number> = { H: 0.85, C: 0.72, N: 0.79, O: 0.85, F: 0.88, P: 0.86, S: 0.96 };
const GBN2: ByElement<Coefficients> = {
  H: [1.425952, 0.78844, 0.798699, 0.437334],
  C: [1.058554, 0.733756, 0.506378, 0.205844],
  N: [0.733599, 0.503364, 0.316828, 0.192915],
  O: [1.061039, 0.867814, 0.876635, 0.387882],
  S: [-0.703469, 0.867814, 0.876635, 0.387882],
};
const GBN2_NUCLEIC: ByElement<Coefficients> = {
  H: [1.696538, 0.53705, 0.362861, 0.116704],
  C: [1.268902, 0.33167, 0.196842, 0.093422],
  N: [1.4259728, 0.686311, 0.463189, 0.138722],
  O: [0.1840098, 0.606344, 0.463006, 0.142262],
  S: [0.05, 0.606344, 0.463006, 0.142262],
  P: [1.5450597, 0.418365, 0.290054, 0.1064245],
};
const GBN2_OTHER: Coefficients = [0.5, 1, 0.8, 4.851];

/** The published neck tables have 21 radii each way, from 0.1 to 0.2 nm. */
const NECK = { size: 21, first: 0.1, spacing: 0.005, scale: 0.826836 };

function radiusOf(topology: Topology, particle: number, isGbn2: boolean): number {
  const { element, neighbours, model } = topology;
  const parent = neighbours[particle].at(0);
  if (element[particle] !== HYDROGEN || parent === undefined || element[parent] !== NITROGEN) {
    return RADII[elementSymbol(element[particle])] ?? OTHER_RADIUS;
  }
  const isGuanidine = (carbon: number): boolean =>
    element[carbon] === CARBON && neighbours[carbon].filter((other) => element[other] === NITROGEN).length === 3;
  const inArginine =
    model.residueKind[residueOf(topology, particle)] === 'protein' && neighbours[parent].some(isGuanidine);
  return isGbn2 && inArginine ? GUANIDINIUM_HYDROGEN_RADIUS : AMIDE_HYDROGEN_RADIUS;
}

function coefficientsOf(topology: Topology, particle: number, isGbn2: boolean): Coefficients {
  const symbol = elementSymbol(topology.element[particle]);
  if (!isGbn2) return [OBC2_SCREENING[symbol] ?? 0.8, 1, 0.8, 4.85];
  // Only the nucleic set was fitted with phosphorus. Without it, solvent squeezes a phosphate's bonds by 0.1 Å.
  const inPhosphate = [particle, ...(symbol === 'O' ? topology.neighbours[particle] : [])].some(
    (each) => topology.element[each] === PHOSPHORUS,
  );
  const isNucleic = topology.model.residueKind[residueOf(topology, particle)] === 'nucleic';
  return (isNucleic || inPhosphate ? GBN2_NUCLEIC : GBN2)[symbol] ?? GBN2_OTHER;
}

/** Bilinear. In the published tables, the screened particle's radius varies fastest. */
function neckValue(table: readonly number[], screened: number, other: number): number {
  const [[column, across], [row, down]] = [screened, other].map((radius) => {
    const place = Math.min((radius - NECK.first) / NECK.spacing, NECK.size - 1);
    const below = Math.min(Math.floor(place), NECK.size - 2);
    return [below, place - below];
  });
  const inRow = (start: number): number => (1 - across) * table[start + column] + across * table[start + column + 1];
  return (1 - down) * inRow(row * NECK.size) + down * inRow((row + 1) * NECK.size);
}

async function neckTable(radius: Float64Array): Promise<NeckTable> {
  const published = (await import('../data/neck.json')).default;
  const classes = [...new Set(radius)].sort((a, b) => a - b);
  const tabulate = (table: readonly number[], scale: number): Float64Array =>
    Float64Array.from(classes.flatMap((screened) => classes.map((other) => scale * neckValue(table, screened, other))));
  return {
    classCount: classes.length,
    classOf: Uint8Array.from(radius, (value) => classes.indexOf(value)),
    peakDistance: tabulate(published.peakDistance, 1),
    peakHeight: tabulate(published.peakHeight, NECK.scale),
  };
}

export async function solventOf(topology: Topology, options: SolventOptions): Promise<Solvent | undefined> {
  if (options.solvent === 'none') return undefined;
  const isGbn2 = options.solvent === 'gbn2';
  const radiusOffset = isGbn2 ? 0.0195141 : 0.009;
  const radius = Float64Array.from(topology.atoms, (_, particle) => radiusOf(topology, particle, isGbn2));
  const rows = Array.from(topology.atoms, (_, particle) => coefficientsOf(topology, particle, isGbn2));
  const column = (index: number): Float64Array => radius.map((_, particle) => rows[particle][index]);
  return {
    radius,
    radiusOffset,
    screeningRadius: column(0).map((screening, particle) => screening * (radius[particle] - radiusOffset)),
    alpha: column(1),
    beta: column(2),
    gamma: column(3),
    neck: isGbn2 ? await neckTable(radius) : undefined,
    soluteDielectric: options.soluteDielectric ?? 1,
    solventDielectric: options.solventDielectric ?? 78.5,
    kappa: options.kappa ?? (isGbn2 ? 3 : 0),
  };
}
