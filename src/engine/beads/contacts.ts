// The contacts between beads that form and break during dynamics. Both back ends run this, on the calling thread.
import { MIN_DISTANCE } from '../min-distance';
import { contactReach, well, type ContactRules, type Slots } from './beads';
import { CONTACT_TYPES, Formation, type ContactType } from './formation';

/** In the order in which they formed. */
export interface ContactList {
  /** Two a contact, the lower index first. */
  readonly particles: Uint32Array;
  /** One of CONTACT_TYPES. */
  readonly type: Uint8Array;
  /** The share of its depth that each has. */
  readonly strength: Float32Array;
  readonly breaking: Uint8Array;
}

/** Visits, in any order, at least the pairs within the contacts' reach that are neither excluded nor both fixed. */
export type NearPairs = (visit: (i: number, j: number) => void) => void;

interface Contact {
  readonly i: number;
  readonly j: number;
  readonly type: ContactType;
  readonly minimum: number;
  /** When it formed. */
  readonly distance: number;
  strength: number;
  breaking: boolean;
}

/** Steps between searches for new contacts. A ramp lasts a hundred times as long. */
const SEARCH_INTERVAL = 10;

export class Contacts {
  /** They are no part of a neighbour list, so they outlast any. */
  private contacts: Contact[] = [];
  private readonly taken = new Set<number>();
  /** By bead, the slots that are left. */
  private readonly free: Record<keyof Slots, Int8Array>;
  private readonly formation: Formation;
  private readonly reach: number;
  private steps = 0;

  constructor(private readonly rules: ContactRules) {
    const column = (slot: keyof Slots): Int8Array => Int8Array.from(rules.kindOf, (kind) => rules.kinds[kind][slot]);
    this.free = {
      backbone: column('backbone'),
      side: column('side'),
      hydrophobic: column('hydrophobic'),
      polar: column('polar'),
    };
    this.formation = new Formation(rules);
    this.reach = contactReach(rules);
  }

  /** Adds to `forces`, which has `stride` numbers a bead, and returns the energy. */
  addForces(positions: Float64Array, forces: Float64Array | Float32Array, stride: number): number {
    let total = 0;
    for (const { i, j, type, minimum, strength } of this.contacts) {
      const depth = strength * this.rules.depth;
      const r = apart(positions, i, j);
      // Side chains give way, and backbones have their core in the repulsion that all pairs feel.
      if (r < minimum && (type === CONTACT_TYPES.sides || type === CONTACT_TYPES.backbones)) {
        total -= depth;
        continue;
      }
      const { energy, slope } = well(r, minimum);
      total += depth * energy;
      for (let axis = 0; axis < 3; axis++) {
        const force = ((depth * slope) / r) * (positions[3 * j + axis] - positions[3 * i + axis]);
        forces[stride * i + axis] += force;
        forces[stride * j + axis] -= force;
      }
    }
    return total;
  }

  /** Follows the forces of each step of `timeStep` ps. */
  advance(timeStep: number, positions: Float64Array, nearPairs: NearPairs): void {
    const { rampTime, breakRatio } = this.rules;
    const rise = timeStep / rampTime;
    let kept = 0;
    for (const contact of this.contacts) {
      contact.breaking ||= apart(positions, contact.i, contact.j) > breakRatio * contact.minimum;
      contact.strength = Math.min(1, contact.strength + (contact.breaking ? -rise : rise));
      if (contact.strength > 0) this.contacts[kept++] = contact;
      else this.release(contact);
    }
    this.contacts.length = kept;
    if (this.steps++ % SEARCH_INTERVAL === 0) this.form(positions, nearPairs);
  }

  list(): ContactList {
    const { contacts } = this;
    return {
      particles: Uint32Array.from(contacts.flatMap(({ i, j }) => [i, j])),
      type: Uint8Array.from(contacts, ({ type }) => type),
      strength: Float32Array.from(contacts, ({ strength }) => strength),
      breaking: Uint8Array.from(contacts, ({ breaking }) => Number(breaking)),
    };
  }

  /** Candidates compete for slots, so they are taken in an order that no list or thread has a say in: nearest first. */
  private form(positions: Float64Array, nearPairs: NearPairs): void {
    const { formation } = this;
    const candidates: Contact[] = [];
    formation.look(positions);
    nearPairs((first, second) => {
      const distance = apart(positions, first, second);
      if (distance > this.reach) return;
      const i = Math.min(first, second);
      const j = Math.max(first, second);
      const type = formation.typeOf(i, j, distance);
      if (type === undefined || this.taken.has(this.keyOf(i, j)) || !this.hasSlots(i, j, type)) return;
      candidates.push({ i, j, type, minimum: formation.minimum(i, j, type), distance, strength: 0, breaking: false });
    });
    for (const contact of candidates.sort((a, b) => a.distance - b.distance || a.i - b.i || a.j - b.j)) {
      const { i, j, type } = contact;
      if (!this.hasSlots(i, j, type)) continue;
      for (const [slots, bead] of this.slotsOf(i, j, type)) slots[bead]--;
      this.taken.add(this.keyOf(i, j));
      this.contacts.push(contact);
    }
  }

  private release({ i, j, type }: Contact): void {
    for (const [slots, bead] of this.slotsOf(i, j, type)) slots[bead]++;
    this.taken.delete(this.keyOf(i, j));
  }

  private hasSlots(i: number, j: number, type: ContactType): boolean {
    return this.slotsOf(i, j, type).every(([slots, bead]) => slots[bead] > 0);
  }

  private slotsOf(i: number, j: number, type: ContactType): (readonly [Int8Array, number])[] {
    const { free, rules } = this;
    const ofFirst = type === CONTACT_TYPES.backbones || type === CONTACT_TYPES.backboneSide ? free.backbone : free.side;
    const ofSecond =
      type === CONTACT_TYPES.backbones || type === CONTACT_TYPES.sideBackbone ? free.backbone : free.side;
    const slots: (readonly [Int8Array, number])[] = [
      [ofFirst, i],
      [ofSecond, j],
    ];
    if (type !== CONTACT_TYPES.sides) return slots;
    const [first, second] = [rules.kinds[rules.kindOf[i]].nature, rules.kinds[rules.kindOf[j]].nature];
    if (second !== 'none') slots.push([free[second], i]);
    if (first !== 'none') slots.push([free[first], j]);
    return slots;
  }

  private keyOf(i: number, j: number): number {
    return i * this.rules.kindOf.length + j;
  }
}

function apart(positions: Float64Array, i: number, j: number): number {
  const dx = positions[3 * j] - positions[3 * i];
  const dy = positions[3 * j + 1] - positions[3 * i + 1];
  const dz = positions[3 * j + 2] - positions[3 * i + 2];
  return Math.max(Math.sqrt(dx * dx + dy * dy + dz * dz), MIN_DISTANCE);
}
