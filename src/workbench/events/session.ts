// What the workbench tells the page about sessions.
import type { Vec3 } from '../../math/vec3';

/** How the page shows the document. */
export interface View {
  readonly camera: {
    readonly centre: Vec3;
    /** Å from the centre to the view's nearer edge. */
    readonly reach: number;
    /** A unit quaternion: x, y, z, w. */
    readonly rotation: readonly [number, number, number, number];
    /** The user's factor on the slab's usual depth. */
    readonly slabFactor: number;
  };
  readonly hydrogens: 'polar' | 'all' | 'none';
  readonly restraints: 'all' | 'violated' | 'none';
  /** Whether symmetry mates are drawn. */
  readonly mates: boolean;
  readonly componentArrows: boolean;
}

/** A session has been opened that had this view. */
export type SessionEvent = { readonly type: 'view'; readonly view: View };
