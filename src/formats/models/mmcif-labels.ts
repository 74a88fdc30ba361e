// mmCIF's own identifiers for residues (entity, label chain and place in the sequence), where a source has none.
import { groupBy } from '../../base/group-by';
import { oneLetterCode, standardResidueName } from '../../model/residue-names';
import { isPolymerSite, type SavedSite } from './saved-sites';
import { addressKey, type ResidueAddress } from './sites';
import { plain, rowsOf, tableFromRows, findTable, type Row, type Table } from './tables';

export interface Label {
  readonly chain: string;
  readonly entity: string;
  /** '.' outside a polymer. */
  readonly number: string;
}

const MISMATCH_COST = 3;
const MAX_ALIGNMENT_CELLS = 20_000_000;

/**
 * Where each modelled residue lies in the full sequence, counted from 0, or undefined if there is no room for them.
 * Of the placings that match equally well, it takes the one whose gaps best agree with the numbering.
 */
export function placeInSequence(
  residues: readonly ResidueAddress[],
  sequence: readonly string[],
): number[] | undefined {
  const width = sequence.length - residues.length + 1;
  if (width < 1 || width * residues.length > MAX_ALIGNMENT_CELLS) return undefined;
  const wanted = sequence.map((name) => standardResidueName(name));
  // A shift is the number of unmodelled residues so far.
  let costs = new Float64Array(width);
  const earlierShifts = residues.map((site, k) => {
    const name = standardResidueName(site.residueName);
    const gap = k ? Math.max(site.residueNumber - residues[k - 1].residueNumber - 1, 0) : 0;
    const earlier = new Int32Array(width);
    let best = 0;
    costs = costs.map((cost, shift, before) => {
      if (cost < before[best]) best = shift;
      const expected = before[shift - gap] ?? Infinity;
      earlier[shift] = expected <= before[best] + 1 ? shift - gap : best;
      return Math.min(expected, before[best] + 1) + (wanted[k + shift] === name ? 0 : MISMATCH_COST);
    });
    return earlier;
  });
  let shift = costs.indexOf(costs.reduce((a, b) => Math.min(a, b)));
  const places = residues.map(() => 0);
  for (let k = residues.length - 1; k >= 0; k--) {
    places[k] = k + shift;
    shift = earlierShifts[k][shift];
  }
  return places;
}

function polymerType(residues: readonly SavedSite[]): string {
  const count = (test: (site: SavedSite) => boolean): number => residues.filter(test).length;
  if (2 * count((site) => site.kind === 'protein') >= residues.length) return 'polypeptide(L)';
  const names = residues.map((site) => standardResidueName(site.residueName));
  const [hasDna, hasRna] = [/^D[ACGT]$/, /^[ACGU]$/].map((pattern) => names.some((name) => pattern.test(name)));
  if (hasDna && hasRna) return 'polydeoxyribonucleotide/polyribonucleotide hybrid';
  return hasDna ? 'polydeoxyribonucleotide' : 'polyribonucleotide';
}

/** A, B … Z, AA, BA …, as the wwPDB counts. */
function chainLabel(index: number): string {
  return String.fromCharCode(65 + (index % 26)) + (index < 26 ? '' : chainLabel(Math.floor(index / 26) - 1));
}

/** Gives labels to the residues that have none, and adds their rows to the tables that list entities and chains. */
export class Labeller {
  private readonly rows: Record<'entity' | 'entity_poly' | 'entity_poly_seq' | 'struct_asym', Row[]>;
  private readonly entities = new Map<string, string>();
  private readonly takenChains: Set<string | undefined>;
  private readonly takenEntities: Set<string | undefined>;
  private readonly waterLabels = new Map<string, Label>();
  /** By `residue`, in the first model. */
  readonly labels = new Map<number, Label>();

  constructor(private readonly tables: readonly Table[]) {
    this.rows = { entity: [], entity_poly: [], entity_poly_seq: [], struct_asym: [] };
    this.takenChains = new Set(rowsOf(tables, 'struct_asym').map((row) => row.id));
    this.takenEntities = new Set(rowsOf(tables, 'entity').map((row) => row.id));
  }

  /** Takes note of a label that the source gives. */
  keep(site: SavedSite, label: Label): void {
    this.labels.set(site.residue, label);
    this.takenChains.add(label.chain);
    this.takenEntities.add(label.entity);
    if (!isPolymerSite(site) && plain(label.entity) && !plain(label.number))
      this.entities.set(site.residueName, label.entity);
    if (site.kind === 'water') this.waterLabels.set(site.chain + site.residueName, label);
  }

  /** `sequences` are the full ones by author's chain, and `descriptions` name polymers by chain and others by residue. */
  complete(
    sites: readonly SavedSite[],
    sequences: ReadonlyMap<string, readonly string[]>,
    describe: (site: SavedSite) => string,
  ): void {
    const residues = [...groupBy(sites, (site) => site.residue).values()].map(([first]) => first);
    for (const run of groupBy(residues, (site) => site.run).values()) {
      // An odd residue between those of a polymer is part of it, even where no bond shows that.
      const span = run.slice(run.findIndex(isPolymerSite), run.findLastIndex(isPolymerSite) + 1);
      const polymer = span.filter((site) => site.kind !== 'water' && site.kind !== 'ion');
      const isNumbered = polymer.some((site) => plain(this.labels.get(site.residue)?.number));
      if (!isNumbered && polymer.some((site) => !this.labels.has(site.residue))) {
        this.addPolymer(polymer, sequences.get(polymer[0].original?.chain ?? polymer[0].chain), describe(polymer[0]));
      }
    }
    for (const site of residues) if (!this.labels.has(site.residue)) this.addSmallMolecule(site, describe(site));
  }

  /** The tables that have gained rows. */
  changedTables(): Table[] {
    return Object.entries(this.rows)
      .filter(([, rows]) => rows.length > 0)
      .map(([name, rows]) =>
        tableFromRows(name, [...rowsOf(this.tables, name), ...rows], findTable(this.tables, name)),
      );
  }

  private newChain(entity: string): string {
    let index = this.rows.struct_asym.length;
    while (this.takenChains.has(chainLabel(index))) index++;
    const id = chainLabel(index);
    this.takenChains.add(id);
    this.rows.struct_asym.push({ id, entity_id: entity });
    return id;
  }

  private entity(key: string, type: string, description: string): string {
    const known = this.entities.get(key);
    if (known) return known;
    let number = this.rows.entity.length + 1;
    while (this.takenEntities.has(String(number))) number++;
    const id = String(number);
    this.takenEntities.add(id);
    this.entities.set(key, id);
    this.rows.entity.push({ id, type, pdbx_description: description });
    return id;
  }

  private addSmallMolecule(site: SavedSite, description: string): void {
    const isWater = site.kind === 'water';
    const entity = this.entity(site.residueName, isWater ? 'water' : 'non-polymer', isWater ? 'water' : description);
    const key = site.chain + site.residueName;
    const label = this.waterLabels.get(key) ?? { chain: this.newChain(entity), entity, number: '.' };
    if (isWater) this.waterLabels.set(key, label);
    this.labels.set(site.residue, label);
  }

  private addPolymer(
    polymer: readonly SavedSite[],
    declared: readonly string[] | undefined,
    description: string,
  ): void {
    const positions: SavedSite[][] = [];
    polymer.forEach((site, k) => {
      const isAlternative =
        k > 0 && addressKey(site) === addressKey(polymer[k - 1]) && site.residueName !== polymer[k - 1].residueName;
      if (isAlternative) positions[positions.length - 1].push(site);
      else positions.push([site]);
    });
    const modelled = positions.map(([first]) => first);
    const places = declared && placeInSequence(modelled, declared);
    const sequence = places ? declared : modelled.map((site) => site.residueName);
    const key = `polymer ${sequence.join(' ')}`;
    const isNew = !this.entities.has(key);
    const entity = this.entity(key, 'polymer', description);
    const chain = this.newChain(entity);
    const variants = sequence.map((name) => new Set([name]));
    positions.forEach((alternatives, k) => {
      const place = places?.[k] ?? k;
      for (const site of alternatives) {
        this.labels.set(site.residue, { chain, entity, number: String(place + 1) });
        if (alternatives.length > 1) variants[place].add(site.residueName);
      }
    });
    if (!isNew) return;
    // With no SEQRES the full sequence is unknown, and the modelled one is not passed off as it.
    const letters = places ? sequence.map(oneLetterCode).join('') : '';
    this.rows.entity_poly.push({
      entity_id: entity,
      type: polymerType(modelled),
      pdbx_seq_one_letter_code_can: letters,
    });
    for (const [place, names] of places ? variants.entries() : []) {
      const row = { entity_id: entity, num: String(place + 1) };
      for (const name of names)
        this.rows.entity_poly_seq.push({ ...row, mon_id: name, hetero: names.size > 1 ? 'y' : 'n' });
    }
  }
}
