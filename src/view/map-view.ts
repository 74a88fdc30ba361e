// One map in the scene. It asks a worker for contours, one request at a time, and the latest wish wins.
import { BufferAttribute, BufferGeometry, Group, LineSegments, Mesh, Sphere, type Material } from 'three';
import type { RemoteContours } from '../../workers/remote-contours';
import type { Contour, ContourRequest } from '../density/contour';
import type { DensityGrid } from '../density/grid';
import { Layer } from './layers';
import { rawColour, type Materials } from './materials';

/** Å that a point may move before the contour around it is made again. */
const SLACK = 1;

function isSameRequest(a: ContourRequest, b: ContourRequest): boolean {
  if (a.style !== b.style || a.radius !== b.radius || a.around.length !== b.around.length) return false;
  for (let i = 0; i < a.around.length; i++) if (Math.abs(a.around[i] - b.around[i]) > SLACK) return false;
  return a.levels.join() === b.levels.join();
}

export class MapView {
  readonly group = new Group();
  /** Whether a contour is being made. */
  busy = false;
  /** The positive level's, and the negative one's. */
  private readonly colours = [{ value: rawColour(0) }, { value: rawColour(0) }];
  private readonly materials: Record<Contour['style'], Material[]>;
  private wanted?: ContourRequest;
  private regridded = false;
  private drawn: (Mesh | LineSegments)[] = [];

  constructor(
    private readonly id: number,
    grid: DensityGrid,
    private readonly worker: RemoteContours,
    materials: Materials,
    private readonly changed: () => void,
  ) {
    worker.hold(id, grid);
    this.materials = {
      mesh: this.colours.map((colour) => materials.contour('mesh', colour)),
      surface: this.colours.map((colour) => materials.contour('surface', colour)),
    };
  }

  /** The old contours stay until the new ones are ready. */
  setGrid(grid: DensityGrid): void {
    this.worker.hold(this.id, grid);
    this.regridded = true;
    this.changed();
  }

  setColours(colours: readonly number[]): void {
    colours.forEach((colour, level) => (this.colours[level].value = rawColour(colour)));
  }

  async request(request: ContourRequest): Promise<void> {
    if (this.wanted && !this.regridded && isSameRequest(this.wanted, request)) return;
    this.regridded = false;
    this.wanted = request;
    if (this.busy) return;
    this.busy = true;
    try {
      for (let sent; this.wanted && sent !== this.wanted;) {
        sent = this.wanted;
        const contours = await this.worker.contour(this.id, sent);
        this.show(this.wanted ? contours : []);
      }
    } finally {
      this.busy = false;
    }
  }

  dispose(): void {
    this.wanted = undefined;
    this.show([]);
    this.group.removeFromParent();
    for (const material of Object.values(this.materials).flat()) material.dispose();
    this.worker.release(this.id);
  }

  private show(contours: readonly Contour[]): void {
    for (const object of this.drawn) object.geometry.dispose();
    this.group.clear();
    this.drawn = contours.map((contour, level) => {
      const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(contour.positions, 3));
      geometry.boundingSphere = new Sphere();
      if (contour.style === 'surface') {
        geometry.setAttribute('normal', new BufferAttribute(contour.normals, 3));
        geometry.setIndex(new BufferAttribute(contour.triangles, 1));
      }
      const material = this.materials[contour.style][level];
      const object = contour.style === 'mesh' ? new LineSegments(geometry, material) : new Mesh(geometry, material);
      object.frustumCulled = false;
      // A transparent surface has to be drawn after the atoms behind it.
      if (contour.style === 'mesh') object.layers.set(Layer.backdrop);
      this.group.add(object);
      return object;
    });
    this.changed();
  }
}
