// Turns a request into blocks of parameters, and their values at the end into a model's columns.
import { UserError } from '../../base/errors';
import { counted } from '../../base/words';
import { quantile } from '../../math/statistics';
import { addToPoint, pointAt, subtract } from '../../math/vec3';
import { allIndices, groupIndices, maskOf } from '../../model/masks';
import type { Structure } from '../../model/structure';
import { bFactorBlock, HIGHEST_B } from './b-factors';
import { imageBlock } from './image';
import type { Scene } from './map-target';
import { occupancyBlock, occupancySets, partlyOccupied, roundOccupancies, type OccupancySet } from './occupancies';
import { positionBlock, type PositionBlock, type PositionFreedom } from './positions';
import { DEFAULT_TORSION_PENALTY, freedomsOf, type Grouping, type RefinementRequest } from './request';
import { carriersOf, withRiders } from './riders';
import { median, type Setting } from './setting';
import { OVERALL_B, SOLVENT, type Block, type State } from './state';
import { ENERGY_TERMS, type Chemistry, type EnergyTerm } from './stereochemistry';

/** Å². No refined B-factor is lower. */
const LOWEST_B = 2;
/** Å. A poorer map tells neighbours apart less well, so their B-factors are held more alike. */
const USUAL_RESOLUTION = 2.5;

export type Columns = Omit<State, 'image'>;

function groupsOf({ atoms, residues, chains }: Structure, own: Uint32Array, by: Grouping): Uint32Array[] {
  if (typeof by !== 'string') {
    const isOwn = maskOf(atoms.count, own);
    return by.map((group) => group.filter((atom) => isOwn[atom])).filter(({ length }) => length > 0);
  }
  const labels = {
    overall: () => 0,
    chains: (atom: number) => chains.id[residues.chain[atoms.residue[atom]]],
    residues: (atom: number) => atoms.residue[atom],
    atoms: (atom: number) => atom,
  };
  return by === 'none' ? [] : groupIndices(own, labels[by]);
}

const joined = (groups: readonly Uint32Array[]): Uint32Array =>
  Uint32Array.from(groups.flatMap((atoms) => [...atoms])).sort();

export class Plan {
  readonly blocks: Block[] = [];
  /** What each of the blocks refines. */
  readonly names: string[] = [];
  readonly notes: string[] = [];
  /** Whether the image is fitted once more after a few cycles, since one B for all atoms passes for some solvent. */
  readonly refitsImage: boolean;
  scene: Scene;
  position?: PositionBlock;
  moving: Uint32Array = new Uint32Array();
  /** Those that restrain the moving atoms. */
  terms: readonly EnergyTerm[] = [];
  /** The rigid groups, where positions are refined by those. */
  bodies: readonly Uint32Array[] = [];
  sets: readonly OccupancySet[] = [];
  private readonly carriers: Int32Array;
  private bGroups: Uint32Array[] = [];
  /** Whether the B-factors have taken up the overall B. */
  private absolute = false;

  /** The setting's image has been fitted, at this `scale`. `unit` is the energy of one in the log-likelihood. */
  constructor(
    private readonly request: RefinementRequest,
    private readonly setting: Setting,
    { scale, unit, chemistry }: { scale: number; unit: number; chemistry?: Chemistry },
  ) {
    this.scene = setting.scene;
    this.carriers = carriersOf(this.scene);
    const { positions, bFactors, occupancies } = freedomsOf(request);
    if (positions !== 'none') this.freePositions(positions, chemistry);
    if (bFactors !== 'none') this.freeBFactors(bFactors, unit);
    if (occupancies !== 'none') this.freeOccupancies(occupancies, scale);
    if (this.blocks.length === 0) throw new UserError('Nothing is to be refined.');
    // Solvent sharpens the model. Many B-factors would rise against it, only to have more play within their restraints.
    const isFine = bFactors === 'atoms' || bFactors === 'residues';
    const unknown = setting.unknown.filter((which) => (which === OVERALL_B ? !this.absolute : !isFine));
    this.refitsImage = isFine && this.absolute && setting.unknown.includes(SOLVENT);
    this.add('image', imageBlock(setting.state.image, unknown, this.scene.limit));
  }

  /** The model's columns for a refined state, and the Å² that were added to all B-factors to keep them positive. */
  finish(state: State): Columns & { lift: number } {
    const { carriers, bGroups, sets, request } = this;
    const { positions: from, atoms } = request.structure;
    const [positions, bFactor, occupancy] = [state.positions.slice(), atoms.bFactor.slice(), state.occupancy.slice()];
    const refined = joined(bGroups);
    const byAtom = bGroups.length === refined.length;
    const overallB = this.absolute ? state.image[OVERALL_B] : 0;
    const values = Float64Array.from(refined, (atom) => state.bFactor[atom] + overallB);
    const lift = this.absolute ? Math.max(0, LOWEST_B - quantile(values, byAtom ? 0.01 : 0)) : 0;
    const rounded = (b: number): number => Math.round(100 * Math.max(LOWEST_B, Math.min(HIGHEST_B, b))) / 100;
    refined.forEach((atom, k) => (bFactor[atom] = rounded(values[k] + lift)));
    roundOccupancies(occupancy, sets);
    const inSet = maskOf(atoms.count, joined(sets.flatMap(({ parts }) => parts)));
    const hasB = maskOf(atoms.count, refined);
    const areLoose = freedomsOf(request).positions === 'atoms' && !this.terms.includes('bond');
    carriers.forEach((carrier, atom) => {
      if (carrier < 0 || carrier === atom) return;
      const excess = byAtom || atoms.added[atom] ? 0 : atoms.bFactor[atom] - atoms.bFactor[carrier];
      if (hasB[carrier]) bFactor[atom] = rounded(bFactor[carrier] + excess);
      if (inSet[carrier] && !inSet[atom] && atoms.occupancy[atom] > 0) occupancy[atom] = occupancy[carrier];
      if (areLoose) addToPoint(positions, atom, subtract(pointAt(positions, carrier), pointAt(from, carrier)));
    });
    return { positions, bFactor, occupancy, lift };
  }

  private add(name: string, block: Block): void {
    if (block.parameters.length === 0) return;
    this.blocks.push(block);
    this.names.push(name);
  }

  private freePositions(by: Grouping | 'torsions', chemistry?: Chemistry): void {
    if (!chemistry) throw new Error('Positions cannot be refined without a prepared model.');
    const { request, setting, carriers } = this;
    const { structure, torsions: kind = 'all', torsionPenalty: penalty = DEFAULT_TORSION_PENALTY } = request;
    const { simulated } = chemistry.model;
    const chosen = request.atoms ?? allIndices(structure.atoms.count);
    const groups = withRiders(
      carriers,
      by === 'atoms' || by === 'torsions' ? [chosen] : groupsOf(structure, chosen, by),
    );
    const all = joined(groups);
    if (all.length === 0) throw new UserError('None of the groups has an atom among those to be refined.');
    const { crystal, local } = this.scene.symmetry;
    const isAlone = by === 'overall' && all.length === structure.atoms.count && !crystal && local.length === 0;
    // A body that has no neighbours has the same energy wherever it is.
    this.terms = request.terms ?? (isAlone ? [] : ENERGY_TERMS);
    const held = maskOf(structure.atoms.count, chemistry.restraints.held);
    const heldCount = all.filter((atom) => held[atom]).length;
    if (heldCount > 0 && by !== 'atoms')
      throw new UserError(`${counted(heldCount, 'atom')} among these cannot move. Release them, or refine by atoms.`);
    const isFree = (atom: number): boolean =>
      this.terms.includes('bond')
        ? simulated[atom] === 1 || structure.atoms.altLoc[atom] !== ''
        : carriers[atom] === atom;
    this.moving = by === 'atoms' ? all.filter((atom) => !held[atom] && isFree(atom)) : all;
    if (this.moving.length === 0) throw new UserError('None of these atoms can move: all are ignored or held fixed.');
    if (!this.moving.some((atom) => simulated[atom])) this.terms = [];
    const freedom: PositionFreedom =
      by === 'atoms' || by === 'torsions' ? { by, atoms: this.moving, kind, penalty } : { by: 'groups', groups };
    if (freedom.by === 'groups') this.bodies = groups;
    this.position = positionBlock(chemistry.model, freedom, setting.basis.resolution, this.terms.length > 0);
    if (by === 'torsions' && this.position.torsions.length === 0)
      throw new UserError('These atoms have no torsion of that kind that can turn.');
    this.add('positions', this.position);
  }

  private freeBFactors(by: Grouping, unit: number): void {
    const { request, setting } = this;
    const { state, own, basis, unknown } = setting;
    const { scatterers, limit } = this.scene;
    const groups = (this.bGroups = groupsOf(request.structure, own, by));
    const refined = joined(groups);
    if (refined.length === 0) throw new UserError('None of the groups has an atom among those to be refined.');
    // A group keeps the differences that its atoms have, whatever they are worth.
    for (const group of basis.atomicB || !unknown.includes(OVERALL_B) ? [] : groups) {
      const given = request.structure.atoms.bFactor;
      const least = group.reduce((b, atom) => Math.min(b, given[atom]), Infinity);
      const shift = Math.max(LOWEST_B - least, state.bFactor[group[0]] - median(given, group));
      for (const atom of group) state.bFactor[atom] = Math.min(HIGHEST_B, given[atom] + shift);
    }
    // With no atom left to set the overall B against, it is part of the answer. In a sharpened map that may be negative.
    this.absolute = refined.length === scatterers.length && unknown.includes(OVERALL_B);
    if (this.absolute) {
      for (const atom of refined) state.bFactor[atom] += state.image[OVERALL_B];
      state.image[OVERALL_B] = 0;
    }
    const blur = 3 * limit ** 2 + 10;
    const floor = this.absolute ? Math.min(0, median(state.bFactor, refined)) - 0.75 * blur : LOWEST_B;
    const lowestB = scatterers.reduce((least, atom) => Math.min(least, state.bFactor[atom]), floor);
    const offset = this.absolute ? 0.25 * blur - lowestB : blur + Math.max(0, state.image[OVERALL_B]);
    this.scene = { ...this.scene, lowestB };
    const similarity = unit * (request.similarity ?? 1) * (basis.resolution / USUAL_RESOLUTION) ** 2;
    this.add('B-factors', bFactorBlock(this.scene, state, { groups, offset, similarity }));
  }

  private freeOccupancies(by: Grouping | 'partial', scale: number): void {
    const { structure } = this.request;
    const { own, state } = this.setting;
    const groups = by === 'partial' ? partlyOccupied(structure, own) : groupsOf(structure, own, by);
    this.sets = occupancySets(structure, groups);
    if (this.sets.length === 0) {
      if (this.blocks.length === 0) throw new UserError('None of these atoms is partly occupied.');
      this.notes.push('None of these atoms is partly occupied, so no occupancy was refined.');
      return;
    }
    const refined = new Set(this.sets.flatMap(({ parts }) => parts.flatMap((part) => [...part])));
    const isAnchored = this.scene.focus.filter((atom) => !refined.has(atom)).length >= 0.2 * this.scene.focus.length;
    if (!isAnchored && this.scene.scale === undefined) {
      if (this.sets.filter(({ parts }) => parts.length === 1).length === 1 && by !== 'partial') {
        throw new UserError(
          "One occupancy for nearly all atoms cannot be told from the map's scale. Name fewer atoms, or give the scale.",
        );
      }
      this.scene = { ...this.scene, scale };
      this.notes.push("Few atoms keep their occupancy, so the map's scale was held where the starting model put it.");
    }
    this.add('occupancies', occupancyBlock(state.occupancy.slice(), this.sets));
  }
}
