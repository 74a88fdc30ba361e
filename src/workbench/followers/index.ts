// What keeps itself up to date as the document changes, without being asked.
import type { Document } from '../document';
import type { Host } from '../host';
import type { WorkbenchEvent } from '../protocol';
import type { Simulator } from '../simulator';
import { AssemblyFollower } from './assemblies';
import { CrystalFollower } from './crystal';
import { RestraintFollower } from './restraints';
import { SessionFollower } from './session';
import { SymmetryFollower } from './symmetry';
import { TieFollower } from './ties';
import { ValidationFollower } from './validation';

export interface Surroundings {
  readonly document: Document;
  readonly simulator: Simulator;
  readonly host: Host;
}

export interface Follower {
  /** Hears every event, its own too. A 'state' follows each command, and 'positions' each batch, so it must be quick. */
  notice(event: WorkbenchEvent): void;
}

export interface Followers {
  readonly restraints: RestraintFollower;
  readonly validation: ValidationFollower;
  readonly crystal: CrystalFollower;
  readonly symmetry: SymmetryFollower;
  readonly assemblies: AssemblyFollower;
  readonly ties: TieFollower;
  readonly session: SessionFollower;
}

export function startFollowers(surroundings: Surroundings): Followers {
  const crystal = new CrystalFollower(surroundings);
  const followers: Followers = {
    restraints: new RestraintFollower(surroundings),
    validation: new ValidationFollower(surroundings, () => crystal.mapsAreDue),
    crystal,
    symmetry: new SymmetryFollower(surroundings),
    assemblies: new AssemblyFollower(surroundings),
    ties: new TieFollower(surroundings),
    session: new SessionFollower(surroundings, () => followers),
  };
  return followers;
}
